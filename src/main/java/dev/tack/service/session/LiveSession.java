package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.CostReader;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.state.SavedState;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Lazy;
import dev.tack.service.format.Event;
import dev.tack.service.limits.HeapUse;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.SessionInfo;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A session in memory. Its engine is changed under its lock, and may be ahead of the log while a
 * request works on it. Readers get the last stored state, and need no lock.
 */
final class LiveSession {

  /** The engine's state at a place in the log, and a view of it that is made on demand. */
  record Stored(LogPosition position, StateStore.Mark mark, Supplier<SessionState> state) {}

  final ReentrantLock lock = new ReentrantLock(true);
  final AtomicReference<@Nullable Series> series = new AtomicReference<>();

  private final SessionInfo info;
  private final LoadedMdp mdp;
  private final Machine engine;
  private final Supplier<CostReader> reader;

  private volatile @Nullable Stored stored;
  private volatile boolean deleted;
  private long checkpointSeq;
  private int checkpointChunk;
  private long drawnRound;
  private SplittableRandom draws = new SplittableRandom();

  LiveSession(SessionInfo info, LoadedMdp mdp) {
    this.info = info;
    this.mdp = mdp;
    reader = new Lazy<>(() -> new CostReader(mdp.reader(), info.settings()));
    engine = mdp.problem().engine(info.settings());
    checkpointIsAt(0);
  }

  SessionInfo info() {
    return info;
  }

  LoadedMdp mdp() {
    return mdp;
  }

  CostReader reader() {
    return reader.get();
  }

  Machine machine() {
    return engine;
  }

  /** It refuses if the session has no rounds. */
  Engine engine() {
    return engine.withRounds();
  }

  /** An estimate of its memory at rest. */
  long bytes() {
    return HeapUse.padded(engine.bytes(), mdp.footprint());
  }

  /** What it needs beyond that to take so many steps, while readers keep its stored state. */
  long workingBytes(int steps) {
    long bytes = bytes();
    return HeapUse.ofRound(bytes, mdp.footprint()) + (steps > 1 ? bytes / 2 : 0);
  }

  /** Null until it is loaded. */
  @Nullable Stored stored() {
    return stored;
  }

  LogPosition position() {
    return requireNonNull(stored).position;
  }

  SessionState state() {
    return requireNonNull(stored).state.get();
  }

  /** Says that the engine is now as the log has it at a position. */
  void publish(LogPosition position) {
    StateStore.Mark mark = engine.mark();
    stored =
        new Stored(
            position,
            mark,
            new Lazy<>(
                () ->
                    new SessionState(
                        info, mdp, mdp.problem().engine(info.settings()).reset(mark), position)));
  }

  /** Takes back what the engine has done since. */
  void rollBack() {
    engine.reset(requireNonNull(stored).mark);
  }

  void unload() {
    stored = null;
    series.set(null);
    engine.load(new SavedState(List.of()));
  }

  void markDeleted() {
    deleted = true;
  }

  boolean isDeleted() {
    return deleted;
  }

  /** Applies a step, and returns the event that records it. */
  Event apply(Machine.Step step) {
    return Event.of(step.inputs(), engine.apply(step), engine);
  }

  /** Whether a checkpoint should go with so many new events. */
  boolean checkpointDue(int events) {

    // A checkpoint also tells whoever loads it how large the events after it may be.
    return SessionState.eventsPerChunk(engine) < checkpointChunk
        || position().seq() + events - checkpointSeq
            >= mdp.problem().stepsPerCheckpoint(info.settings(), engine);
  }

  void checkpointIsAt(long seq) {
    checkpointSeq = seq;
    checkpointChunk = SessionState.eventsPerChunk(engine);
  }

  /** The next uniform number of a round. With a seed, each round's sequence of them repeats. */
  synchronized double draw(long round) {
    Long seed = info.settings().seed();
    if (seed != null && round != drawnRound) {
      draws = new SplittableRandom(new SplittableRandom(~seed).nextLong() + round).split();
      drawnRound = round;
    }
    return draws.nextDouble();
  }
}
