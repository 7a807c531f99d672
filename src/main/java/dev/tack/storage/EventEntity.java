package dev.tack.storage;

import dev.tack.evaluation.Outcome;
import dev.tack.strategy.Round;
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
@Table(name = "session_event")
@IdClass(EventEntity.Key.class)
@Immutable
class EventEntity {
  /** The primary key. */
  record Key(UUID sessionId, long seq) implements Serializable {}

  @Id UUID sessionId;
  @Id long seq;
  long hash;
  int tackRelease;
  byte[] inputs;
  long openRound;
  long settledRound;
  byte[] weights;
  double expectedLoss;
  double stationaryLoss;
  double moved;
  double cumulativeLoss;

  EventEntity() {}

  /** The event that follows a position, or with none, a session's first. */
  EventEntity(UUID session, @Nullable LogPosition previous, Event event) {
    sessionId = session;
    inputs = StoredInput.pack(StoredInput.allOf(event));
    LogPosition position = previous == null ? LogPosition.first() : previous.after(inputs);
    seq = position.seq();
    hash = position.hash();
    tackRelease = event.release();
    openRound = event.openRound();
    settledRound = event.settledRound();
    weights = event.weights();
    expectedLoss = event.outcome().expectedLoss();
    stationaryLoss = event.outcome().stationaryLoss();
    moved = event.outcome().moved();
    cumulativeLoss = event.cumulativeLoss();
  }

  LogPosition position() {
    return new LogPosition(seq, hash);
  }

  LoggedEvent read() {
    if (tackRelease > Round.THIS_RELEASE) {
      throw new StorageFailure(StorageFailure.Kind.LATER_RELEASE);
    }
    Outcome outcome = new Outcome(expectedLoss, stationaryLoss, moved);
    return new LoggedEvent(
        position(),
        StoredInput.toEvent(
            StoredInput.unpack(inputs), tackRelease, openRound, weights, outcome, cumulativeLoss));
  }
}
