package dev.tack.session;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * The one way to a live session: under its lock, behind a bounded queue, and in step with the
 * database.
 *
 * <p>The lock only spares this instance wasted work. Who closes a round is decided by the
 * database's primary key, so several instances, or two copies in one, are safe.
 */
@Component
class SessionGate {
  private static final Logger LOG = LoggerFactory.getLogger(SessionGate.class);

  /** How often a write is tried again after other instances came first. */
  private static final int ATTEMPTS = 20;

  private final Residents residents;
  private final Catalogue catalogue;
  private final EventLog log;
  private final Limits limits;

  SessionGate(Residents residents, Catalogue catalogue, EventLog log, Limits limits) {
    this.residents = residents;
    this.catalogue = catalogue;
    this.log = log;
    this.limits = limits;
  }

  /** Looks at a session that has caught up with the database. */
  <T> T read(UUID id, Function<LiveSession, T> reader) {
    return locked(
        id,
        session -> {
          catchUp(session);
          return reader.apply(session);
        });
  }

  SessionState state(UUID id) {
    return read(id, LiveSession::state);
  }

  /** A change to a session. It adds its events to the list, and returns the answer. */
  interface Change<T> {
    T apply(LiveSession session, List<Event> events);
  }

  /**
   * Makes a change and stores its events, or leaves the session as it was. If the round is the
   * cached open one or is not given, the cache is trusted until the insert shows otherwise.
   */
  <T> T write(UUID id, @Nullable Long round, Change<T> change) {
    return locked(
        id,
        session -> {
          for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (attempt > 0 || !session.loaded() || (round != null && round != session.round())) {
              catchUp(session);
            }
            if (!log.reaches(id, session.round())) {
              session.unload();
              continue;
            }
            Checkpoint before = session.snapshot();
            boolean kept = false;
            try {
              List<Event> events = new ArrayList<>();
              T answer = change.apply(session, events);
              kept = events.isEmpty() || store(session, events);
              if (kept) {
                return answer;
              }
            } finally {
              if (!kept) {
                session.rollBack(before);
              }
            }
          }
          throw new Refusal(
              Refusal.Reason.SESSION_BUSY,
              "Other instances keep writing to this session first. Try again.");
        });
  }

  private boolean store(LiveSession session, List<Event> events) {
    EventLog.Saved checkpoint = session.dueCheckpoint();
    boolean stored = log.append(session.info().id(), events, checkpoint);
    if (stored && checkpoint != null) {
      session.saved();
    }
    return stored;
  }

  private <T> T locked(UUID id, Function<LiveSession, T> work) {
    LiveSession session = residents.session(id);
    try {
      if (session.lock.getQueueLength() >= limits.sessionQueue()
          || !session.lock.tryLock(limits.sessionWait().toMillis(), TimeUnit.MILLISECONDS)) {
        throw new Refusal(
            Refusal.Reason.SESSION_BUSY,
            "This session is busy with earlier requests. Send its requests one after another.");
      }
    } catch (InterruptedException stopping) {
      throw Refusal.interrupted();
    }
    try {
      return work.apply(session);
    } finally {
      session.lock.unlock();
    }
  }

  private void catchUp(LiveSession session) {
    UUID id = session.info().id();
    Instant created = catalogue.session(id).map(stored -> stored.createdAt).orElse(null);
    if (!session.info().createdAt().equals(created)) {
      residents.forget(id);
      throw created == null
          ? Refusal.notFound("session", id)
          : new Refusal(
              Refusal.Reason.UNAVAILABLE, "The session was just created anew. Try again.");
    }
    if (!session.loaded()) {
      load(session);
    }
    int chunk = EventLog.roundsPerChunk(session.mdp().summary().pairCount());
    long last;
    do {
      last = session.round() + chunk - 1;
      log.between(id, session.round(), last).forEach(session::follow);
    } while (session.round() > last);
  }

  private void load(LiveSession session) {
    List<byte[]> stored = log.checkpoint(session.info().id());
    Optional<Checkpoint> checkpoint = Checkpoint.fromPieces(stored);
    if (!stored.isEmpty() && checkpoint.isEmpty()) {
      LOG.warn(
          "The checkpoint of session {} is damaged. It is rebuilt from the stored losses.",
          session.info().id());
    }
    checkpoint.ifPresentOrElse(session::resume, session::start);
  }
}
