package dev.tack.storage;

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
}
