package dev.tack.service.storage;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.hibernate.annotations.Immutable;

/** One piece of a session's latest {@link Checkpoint}. */
@Entity
@Table(name = "session_checkpoint")
@IdClass(CheckpointEntity.Key.class)
@Immutable
class CheckpointEntity {
  /** The primary key. */
  record Key(UUID sessionId, int piece) implements Serializable {}

  @Id UUID sessionId;
  @Id int piece;
  long seq;
  byte[] content;

  CheckpointEntity() {}

  CheckpointEntity(UUID sessionId, int piece, long seq, byte[] content) {
    this.sessionId = sessionId;
    this.piece = piece;
    this.seq = seq;
    this.content = content;
  }
}
