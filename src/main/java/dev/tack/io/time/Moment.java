package dev.tack.io.time;

import dev.tack.io.text.Stamp;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A row's place in time.
 *
 * @param local seconds since 1970 by the clock on the wall
 * @param length of its interval, in seconds; 0 if it has none
 */
public record Moment(long local, @Nullable ZoneOffset offset, boolean withClock, long length) {
  public static final int HOUR = 3600;
  public static final int DAY = 24 * HOUR;
  public static final int WEEK = 7 * DAY;

  public long instant() {
    return local - (offset == null ? 0 : offset.getTotalSeconds());
  }

  /** Days since 1970. */
  public long day() {
    return Math.floorDiv(local, DAY);
  }

  public LocalDateTime time() {
    return LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC);
  }

  public Moment at(long other) {
    return new Moment(other, offset, withClock, length);
  }

  public String iso() {
    return Stamp.iso(time(), withClock, offset);
  }

  /** So many seconds, in words. */
  public static String span(long seconds) {
    return seconds > DAY && seconds % DAY == 0
        ? seconds / DAY + " days"
        : seconds % HOUR == 0
            ? seconds / HOUR + " h"
            : seconds % 60 == 0 ? seconds / 60 + " min" : seconds + " s";
  }
}
