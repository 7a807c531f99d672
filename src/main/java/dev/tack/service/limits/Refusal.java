package dev.tack.service.limits;

import dev.tack.mdp.Words;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A request that is sound in itself but cannot be served. Nothing was changed. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why. */
  public enum Reason {
    NOT_FOUND,
    CONFLICT,
    /** Too many requests wait for one session. */
    SESSION_BUSY,
    /** The service is overloaded, or its database is out of reach. */
    UNAVAILABLE
  }

  private final Reason reason;
  private final @Nullable Long openRound;

  public Refusal(Reason reason, String message) {
    this(reason, message, null, null);
  }

  Refusal(Reason reason, String message, @Nullable Long openRound, @Nullable Throwable cause) {
    super(message, cause, false, false);
    this.reason = reason;
    this.openRound = openRound;
  }

  public static Refusal notFound(String kind, Object id) {
    return new Refusal(
        Reason.NOT_FOUND,
        String.format(
            "There is no %s %s. GET /api/v1/%ss lists them.",
            kind, Words.quote(id.toString()), kind.toLowerCase(Locale.ROOT)));
  }

  /** For a wait that was interrupted. It keeps the thread's interrupt flag. */
  public static Refusal interrupted() {
    Thread.currentThread().interrupt();
    return new Refusal(Reason.UNAVAILABLE, "The service is shutting down.");
  }

  public static Refusal wrongRound(String complaint, long openRound) {
    return new Refusal(
        Reason.CONFLICT, complaint + " The open round is " + openRound + ".", openRound, null);
  }

  public Reason reason() {
    return reason;
  }

  public @Nullable Long openRound() {
    return openRound;
  }
}
