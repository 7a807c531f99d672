package dev.tack.service.storage;

import static dev.tack.service.storage.CheckpointRepository.UPPER_HALF;

import dev.tack.learn.engine.Machine;
import dev.tack.learn.state.SavedState;
import dev.tack.service.database.Database;
import dev.tack.service.format.Checkpoint;
import dev.tack.service.storage.CheckpointRepository.Head;
import jakarta.persistence.EntityManager;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Each session's latest {@link Checkpoint}.
 *
 * <p>H2 writes a row out several more times if a large transaction deletes it, through a buffer
 * that a full heap has no room for. So a new checkpoint goes beside the old one, and what is left
 * of that is deleted in small transactions before the next.
 */
@Component
public class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

  private static final int PIECES_AT_ONCE = 8;

  private final Database database;
  private final EntityManager manager;
  private final CheckpointRepository pieces;

  Checkpoints(Database database, EntityManager manager, CheckpointRepository pieces) {
    this.database = database;
    this.manager = manager;
    this.pieces = pieces;
  }

  /** The event after which it was taken; −1 if there is none. */
  public long seq(UUID session) {
    return database.read(() -> pieces.findHead(session)).map(Head::seq).orElse(-1L);
  }

  /** Loads an engine, and returns the event that it is at; empty if no checkpoint can be used. */
  public Optional<Long> load(UUID session, Machine engine) {
    Optional<Head> head = database.read(() -> pieces.findHead(session));
    if (head.isEmpty()) {
      return Optional.empty();
    }
    long seq = head.get().seq();
    AtomicInteger next = new AtomicInteger(head.get().piece());
    try {
      Checkpoint.read(
          () ->
              database
                  .read(() -> pieces.findPiece(session, seq, next.getAndIncrement()))
                  .map(piece -> piece.content)
                  .orElse(null),
          engine);
      return Optional.of(seq);
    } catch (Checkpoint.Unusable unusable) {
      if (seq(session) != seq) {
        return load(session, engine);
      }
      LOG.warn(
          "The checkpoint of session {} {}. The session is rebuilt from its inputs.",
          session,
          unusable.getMessage());
      return Optional.empty();
    }
  }

  /** Comes before the transaction of {@link #replace}. */
  void makeRoom(UUID session) {
    if (!database.isShared()) {
      int first = database.read(() -> spareHalf(session));
      int last = first + (UPPER_HALF - 1);
      while (database.read(() -> pieces.findLowest(session, first, last)).isPresent()) {
        database.run(() -> deleteSome(session, first, last));
      }
    }
  }

  /**
   * Within a transaction: deletes part of all that a session has, and says whether there was any.
   */
  boolean deleteSome(UUID session) {
    return deleteSome(session, 0, Integer.MAX_VALUE);
  }

  private boolean deleteSome(UUID session, int first, int last) {
    Optional<Integer> lowest = pieces.findLowest(session, first, last);
    lowest.ifPresent(
        piece ->
            pieces.deleteBetween(
                session, piece, database.isShared() ? last : piece + PIECES_AT_ONCE - 1));
    return lowest.isPresent();
  }

  private int spareHalf(UUID session) {
    return pieces.findHead(session).map(head -> UPPER_HALF - head.piece()).orElse(0);
  }

  /** Within a transaction. */
  void replace(UUID session, long seq, SavedState state) {
    AtomicInteger next = new AtomicInteger(spareHalf(session));
    deleteSome(session, UPPER_HALF - next.get(), Integer.MAX_VALUE - next.get());
    Checkpoint.write(
        state,
        piece -> {
          manager.persist(new CheckpointEntity(session, next.getAndIncrement(), seq, piece));
          manager.flush();
          manager.clear();
        });
  }
}
