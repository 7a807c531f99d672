package dev.tack.service.storage;

import dev.tack.problem.Definition;
import dev.tack.service.format.StoredMdp;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;

/** A registered MDP. Its content is a {@link StoredMdp}. */
@Entity
@Table(name = "mdp")
class MdpEntity implements Persistable<UUID> {
  @Id UUID id;
  @Nullable String name;
  Instant createdAt;
  @Nullable String requestHash;
  String model;
  int stateCount;
  int pairCount;
  byte[] content;

  MdpEntity() {}

  MdpEntity(MdpSummary summary, Definition mdp, @Nullable String requestHash) {
    id = summary.id();
    name = summary.name();
    createdAt = summary.createdAt();
    this.requestHash = requestHash;
    model = summary.model();
    stateCount = summary.stateCount();
    pairCount = summary.pairCount();
    content = StoredMdp.of(mdp).toBytes();
  }

  @Override
  public UUID getId() {
    return id;
  }

  /** Saving always inserts, so that a taken id fails and is never overwritten. */
  @Override
  public boolean isNew() {
    return true;
  }
}
