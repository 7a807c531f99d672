package dev.tack.service.session;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** What was created, and whether an earlier attempt had already done it. */
public record Created<T>(T value, boolean repeated) {
  /** The time of a creation, as the database keeps it. */
  public static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MICROS);
  }
}
