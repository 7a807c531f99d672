package dev.tack.storage;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.Repository;

/** The pieces of checkpoints. */
interface CheckpointRepository extends Repository<CheckpointEntity, CheckpointEntity.Key> {
  @Query("select c.seq from CheckpointEntity c where c.sessionId = :session and c.piece = 0")
  Optional<Long> findSeq(UUID session);

  @Query(
      "select c from CheckpointEntity c where c.sessionId = :session and c.seq = :seq and c.piece ="
          + " :piece")
  Optional<CheckpointEntity> findPiece(UUID session, long seq, int piece);

  @Modifying
  @Query("delete from CheckpointEntity c where c.sessionId = :session")
  void deleteOf(UUID session);
}
