package dev.tack.service.storage;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.hibernate.annotations.Immutable;

/** A stored {@link RequestKey}. */
@Entity
@Table(name = "request_key")
@IdClass(RequestKeyEntity.Key.class)
@Immutable
class RequestKeyEntity {
  /** The primary key. */
  record Key(UUID sessionId, UUID keyId) implements Serializable {}

  @Id UUID sessionId;
  @Id UUID keyId;
  String requestHash;
  long roundNumber;

  RequestKeyEntity() {}

  RequestKeyEntity(UUID session, RequestKey key) {
    sessionId = session;
    keyId = key.id();
    requestHash = key.requestHash();
    roundNumber = key.round();
  }
}
