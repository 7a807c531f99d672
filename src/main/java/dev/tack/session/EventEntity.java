package dev.tack.session;

import dev.tack.evaluation.Outcome;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A stored {@link Event}. */
@Entity
@Table(name = "round_event")
@IdClass(EventEntity.Key.class)
@Immutable
class EventEntity {
  /** The primary key. */
  record Key(UUID sessionId, long roundNumber, int part) implements Serializable {}

  @Id UUID sessionId;
  @Id long roundNumber;
  @Id int part;
  byte @Nullable [] loss;
  byte @Nullable [] hint;
  byte @Nullable [] weights;
  double expectedLoss;
  double stationaryLoss;
  double moved;
  double cumulativeLoss;

  EventEntity() {}

  EventEntity(UUID session, Event event) {
    sessionId = session;
    roundNumber = event.round();
    part = event.part();
    loss = event.loss() == null ? null : Packing.packVector(event.loss());
    hint = event.hint() == null ? null : Packing.packVector(event.hint());
    weights = event.weights();
    expectedLoss = event.outcome().expectedLoss();
    stationaryLoss = event.outcome().stationaryLoss();
    moved = event.outcome().moved();
    cumulativeLoss = event.cumulativeLoss();
  }

  Event event() {
    return new Event(
        roundNumber,
        part,
        loss == null ? null : Packing.unpackVector(loss),
        hint == null ? null : Packing.unpackVector(hint),
        weights,
        new Outcome(expectedLoss, stationaryLoss, moved),
        cumulativeLoss);
  }
}
