package dev.tack.service.storage;

import dev.tack.service.database.Database;
import dev.tack.service.database.StorageFailure;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Deletes sessions: it hides one, and then takes its log away a chunk at a time, so that others can
 * write in between. What an outage or a kill leaves hidden is swept up later.
 */
@Component
@EnableScheduling
public class SessionRemover {
  /** On a shared database, another instance may be at work on a session that is hidden for less. */
  private static final Duration ABANDONED = Duration.ofHours(6);

  private final Database database;
  private final EntityManager manager;
  private final SessionRepository sessions;
  private final MdpRepository mdps;
  private final Checkpoints checkpoints;
  private final Instant started = Instant.now();

  /** Removals that the database cut off. */
  private final Set<SessionInfo> unfinished = ConcurrentHashMap.newKeySet();

  SessionRemover(
      Database database,
      EntityManager manager,
      SessionRepository sessions,
      MdpRepository mdps,
      Checkpoints checkpoints) {
    this.checkpoints = checkpoints;
    this.database = database;
    this.manager = manager;
    this.sessions = sessions;
    this.mdps = mdps;
  }

  /** Hides a session, which ends all writing to it. {@link #removeHidden} does the rest. */
  public void hide(SessionInfo info) {
    database.run(() -> lock(info).ifPresent(session -> session.hidden = true));
  }

  /**
   * Removes a session if it is hidden, and the MDP with it if that came with an unfinished import.
   */
  public void removeHidden(SessionInfo info) {
    unfinished.add(info);
    int chunk =
        EventLog.eventsPerChunk(
            database
                .read(() -> mdps.findSummary(info.mdpId()))
                .map(MdpSummary::pairCount)
                .orElse(1));
    long kept = database.read(() -> lastSeq(info.id()));
    do {
      kept -= chunk;
    } while (removeAfter(info, kept));
    unfinished.remove(info);
  }

  /** Says whether anything is left. */
  private boolean removeAfter(SessionInfo info, long kept) {
    return database
        .write(
            () ->
                lock(info)
                    .filter(session -> session.hidden)
                    .map(
                        session -> {
                          manager
                              .createQuery(
                                  "delete from EventEntity where sessionId = :id and seq > :kept")
                              .setParameter("id", session.id)
                              .setParameter("kept", kept)
                              .executeUpdate();
                          boolean more = kept >= 0 || checkpoints.deleteSome(session.id);
                          if (!more) {
                            removeRest(session);
                          }
                          return more;
                        }))
        .orElse(false);
  }

  private void removeRest(SessionEntity session) {
    manager
        .createQuery("delete from RequestKeyEntity where sessionId = :id")
        .setParameter("id", session.id)
        .executeUpdate();
    manager.remove(session);
    manager.flush();
    if (SessionEntity.IMPORTING.equals(session.requestHash)) {
      mdps.remove(session.mdpId);
    }
  }

  private long lastSeq(UUID id) {
    return manager
        .createQuery(
            "select coalesce(max(seq), 0) from EventEntity where sessionId = :id", Long.class)
        .setParameter("id", id)
        .getSingleResult();
  }

  private Optional<SessionEntity> lock(SessionInfo info) {
    return sessions.lock(info.id(), info.createdAt());
  }

  @Scheduled(fixedDelay = 2, timeUnit = TimeUnit.SECONDS)
  void finishRemovals() {
    try {
      unfinished.forEach(this::removeHidden);
    } catch (StorageFailure stillAway) {
      // Database has logged it, and the next turn tries again.
    }
  }

  @Scheduled(fixedDelay = 1, timeUnit = TimeUnit.HOURS)
  void findAbandoned() {
    Instant moment = database.isShared() ? Instant.now().minus(ABANDONED) : started;
    database
        .read(() -> sessions.findByHiddenTrueAndCreatedAtBefore(moment))
        .forEach(session -> unfinished.add(session.info()));
  }
}
