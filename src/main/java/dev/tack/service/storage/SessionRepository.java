package dev.tack.service.storage;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.CrudRepository;

/** The sessions, without their logs. */
interface SessionRepository extends CrudRepository<SessionEntity, UUID> {
  Optional<SessionEntity> findByIdAndHiddenFalse(UUID id);

  Optional<SessionEntity> findFirstByHiddenFalseAndReplayOfIsNullOrderByCreatedAtDesc();

  Page<SessionEntity> findByHiddenFalseOrderByCreatedAtDescId(Pageable page);

  List<SessionEntity> findByHiddenTrueAndCreatedAtBefore(Instant moment);

  Page<SessionEntity> findByHiddenFalseAndNameContainingIgnoreCaseOrderByCreatedAtDescId(
      String part, Pageable page);

  List<SessionEntity> findByMdpId(UUID mdp);

  /** An id may come again with a reused idempotency key, but not with the same time. */
  @Query(
      nativeQuery = true,
      value =
          "select * from learning_session where id = :id and created_at = :createdAt for update")
  Optional<SessionEntity> lock(UUID id, Instant createdAt);

  @Query(
      "select s.id from SessionEntity s where not s.hidden and exists (select 1 from EventEntity e"
          + " where e.sessionId = s.id and e.seq = 1 + coalesce((select max(c.seq) from"
          + " CheckpointEntity c where c.sessionId = s.id and c.piece in (0, "
          + CheckpointRepository.UPPER_HALF
          + ")), -1)) order by s.createdAt desc")
  List<UUID> findBeyondCheckpoint();
}
