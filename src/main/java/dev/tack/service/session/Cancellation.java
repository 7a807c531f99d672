package dev.tack.service.session;

import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.SessionInfo;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Ends long work on a session once nobody can use its result. Nothing has been stored by then. */
@Component
class Cancellation {
  /** How long work may go on once the service has begun to stop. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  /** How often the database is asked whether another instance has deleted the session. */
  private static final Duration POLL = Duration.ofSeconds(1);

  private final Catalogue catalogue;
  private volatile @Nullable Long deadline;

  Cancellation(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  @EventListener(ContextClosedEvent.class)
  void stop() {
    stopAt(System.nanoTime() + GRACE.toNanos());
  }

  /** Long work ends at that reading of {@link System#nanoTime}. */
  void stopAt(long nanos) {
    deadline = nanos;
  }

  boolean stopping() {
    return deadline != null;
  }

  /** A check to run between rounds. It throws a {@link Refusal} if the work should end. */
  Runnable watch(LiveSession session) {
    return watch(session.info(), session::isDeleted);
  }

  Runnable watch(SessionInfo info, BooleanSupplier knownDeleted) {
    AtomicLong asked = new AtomicLong(System.nanoTime());
    return () -> {
      long now = System.nanoTime();
      requireRunning();
      boolean polls = now - asked.get() > POLL.toNanos();
      if (knownDeleted.getAsBoolean() || (polls && !catalogue.holds(info))) {
        throw Refusal.notFound("session", info.id());
      }
      asked.set(polls ? now : asked.get());
    };
  }

  /** Throws a {@link Refusal} once a shutdown has waited long enough. */
  void requireRunning() {
    Long end = deadline;
    if (end != null && System.nanoTime() - end > 0) {
      throw new Refusal(
          Refusal.Reason.UNAVAILABLE,
          "The service is shutting down, and stored nothing of this request. Send it again.");
    }
  }
}
