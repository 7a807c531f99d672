package dev.tack.session;

import dev.tack.format.StoredMdp;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A registered MDP. Its content is a {@link StoredMdp}. */
@Entity
@Table(name = "mdp")
class MdpEntity {
  @Id UUID id;
  @Nullable String name;
  Instant createdAt;
  @Nullable String requestHash;
  String model;
  int stateCount;
  int pairCount;
  byte[] content;

  MdpEntity() {}

  MdpEntity(LoadedMdp mdp, @Nullable String requestHash) {
    MdpSummary summary = mdp.summary();
    id = summary.id();
    name = summary.name();
    createdAt = summary.createdAt();
    this.requestHash = requestHash;
    model = summary.model();
    stateCount = summary.stateCount();
    pairCount = summary.pairCount();
    content = StoredMdp.of(mdp.model().mdp()).toBytes();
  }
}
