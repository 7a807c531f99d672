package dev.tack.storage;

import dev.tack.engine.Engine;
import dev.tack.state.SavedState;
import jakarta.persistence.EntityManager;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Each session's latest {@link Checkpoint}. */
@Component
public class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

  private final Database database;
  private final EntityManager manager;
  private final CheckpointRepository pieces;

  Checkpoints(Database database, EntityManager manager, CheckpointRepository pieces) {
    this.database = database;
    this.manager = manager;
    this.pieces = pieces;
  }

  /** The event after which it was taken; 0 if there is none. */
  public long seq(UUID session) {
    return database.read(() -> pieces.findSeq(session)).orElse(0L);
  }

  /** Loads an engine, and returns the event that it is at; empty if no checkpoint can be used. */
  public Optional<Long> load(UUID session, Engine engine) {
    Optional<Long> seq = database.read(() -> pieces.findSeq(session));
    if (seq.isEmpty()) {
      return seq;
    }
    AtomicInteger next = new AtomicInteger();
    try {
      Checkpoint.read(
          () ->
              database
                  .read(() -> pieces.findPiece(session, seq.get(), next.getAndIncrement()))
                  .map(piece -> piece.content)
                  .orElse(null),
          engine);
      return seq;
    } catch (Checkpoint.Unusable unusable) {
      if (seq(session) != seq.get()) {
        return load(session, engine);
      }
      LOG.warn(
          "The checkpoint of session {} {}. The session is rebuilt from its inputs.",
          session,
          unusable.getMessage());
      return Optional.empty();
    }
  }

  /** Within a transaction. */
  void replace(UUID session, long seq, SavedState state) {
    pieces.deleteOf(session);
    AtomicInteger next = new AtomicInteger();
    Checkpoint.write(
        state,
        piece -> {
          manager.persist(new CheckpointEntity(session, next.getAndIncrement(), seq, piece));
          manager.flush();
          manager.clear();
        });
  }
}
