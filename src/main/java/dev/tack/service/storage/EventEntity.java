package dev.tack.service.storage;

import dev.tack.learn.engine.Engine;
import dev.tack.round.Charge;
import dev.tack.service.database.StorageFailure;
import dev.tack.service.format.Event;
import dev.tack.service.format.StoredInput;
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
public class EventEntity {
  /** The primary key. */
  record Key(UUID sessionId, long seq) implements Serializable {}

  public @Id UUID sessionId;
  public @Id long seq;
  public long hash;
  public int tackRelease;
  public byte[] inputs;
  public long openRound;
  public long settledRound;
  public byte[] weights;
  public double expectedLoss;
  public double stationaryLoss;
  public double moved;
  public double cumulativeLoss;

  public EventEntity() {}

  /** The event that follows a position, or with none, a session's first. */
  public EventEntity(UUID session, @Nullable LogPosition previous, Event event) {
    sessionId = session;
    inputs = StoredInput.pack(event.stored());
    LogPosition position = previous == null ? LogPosition.first() : previous.after(inputs);
    seq = position.seq();
    hash = position.hash();
    tackRelease = event.release();
    openRound = event.openRound();
    settledRound = event.settledRound();
    weights = event.weights();
    expectedLoss = event.charge().expectedLoss();
    stationaryLoss = event.charge().stationaryLoss();
    moved = event.charge().moved();
    cumulativeLoss = event.cumulativeLoss();
  }

  public LogPosition position() {
    return new LogPosition(seq, hash);
  }

  LoggedEvent read() {
    if (tackRelease > Engine.RELEASE) {
      throw new StorageFailure(StorageFailure.Kind.LATER_RELEASE);
    }
    return new LoggedEvent(
        position(),
        new Event(
            tackRelease,
            StoredInput.unpack(inputs),
            openRound,
            weights,
            new Charge(expectedLoss, stationaryLoss, moved),
            cumulativeLoss));
  }
}
