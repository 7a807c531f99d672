package dev.tack.session;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;

/** A session's latest {@link Checkpoint}. */
@Entity
@Table(name = "checkpoint")
class CheckpointEntity {
  @Id UUID sessionId;
  long roundNumber;
  byte[] content;

  CheckpointEntity() {}

  CheckpointEntity(UUID sessionId, long roundNumber, byte[] content) {
    this.sessionId = sessionId;
    this.roundNumber = roundNumber;
    this.content = content;
  }
}
