package dev.tack.service.storage;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.Repository;

/** The pieces of checkpoints. */
interface CheckpointRepository extends Repository<CheckpointEntity, CheckpointEntity.Key> {
  /** A checkpoint's pieces are numbered from 0 or from this, and only the latest has its first. */
  int UPPER_HALF = 1 << 30;

  /** A checkpoint's first piece, and the event after which it was taken. */
  record Head(int piece, long seq) {}

  @Query(
      "select c.piece, c.seq from CheckpointEntity c where c.sessionId = :session and c.piece in"
          + " (0, "
          + UPPER_HALF
          + ")")
  Optional<Head> findHead(UUID session);

  @Query(
      "select c from CheckpointEntity c where c.sessionId = :session and c.seq = :seq and c.piece ="
          + " :piece")
  Optional<CheckpointEntity> findPiece(UUID session, long seq, int piece);

  @Query(
      "select min(c.piece) from CheckpointEntity c where c.sessionId = :session and c.piece between"
          + " :first and :last")
  Optional<Integer> findLowest(UUID session, int first, int last);

  @Modifying
  @Query(
      "delete from CheckpointEntity c where c.sessionId = :session and c.piece between :first and"
          + " :last")
  void deleteBetween(UUID session, int first, int last);
}
