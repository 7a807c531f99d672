package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.engine.Engine;
import dev.tack.engine.InputRules;
import dev.tack.engine.Settlement;
import dev.tack.evaluation.Outcome;
import dev.tack.format.CostReader;
import dev.tack.learner.Algorithm;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Lazy;
import dev.tack.state.SavedState;
import dev.tack.state.StateStore;
import dev.tack.storage.Event;
import dev.tack.storage.LogPosition;
import dev.tack.storage.PackedWeights;
import dev.tack.storage.SessionInfo;
import dev.tack.strategy.Round;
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
  /** Checkpoints are this many events apart in a small model, and closer where rounds are slow. */
  private static final int MOST_EVENTS_UNSAVED = 256;

  private static final int LEAST_EVENTS_UNSAVED = 16;

  /** Where auto plans by sweeps, a checkpoint costs as much as eight of its rounds. */
  private static final int LEAST_SWEPT_EVENTS_UNSAVED = 48;

  private static final double REPLAY_COST = 2e8;

  /** Where a round takes seconds, checkpoints are closer still, as reopening would take minutes. */
  private static final double MOST_REPLAY_COST = 3e9;

  /** The engine's state at a place in the log, and a view of it that is made on demand. */
  record Stored(LogPosition position, StateStore.Mark mark, Supplier<SessionState> state) {}

  final ReentrantLock lock = new ReentrantLock(true);
  final AtomicReference<@Nullable Series> series = new AtomicReference<>();

  private final SessionInfo info;
  private final LoadedMdp mdp;
  private final Engine engine;
  private final CostReader reader;

  private volatile @Nullable Stored stored;
  private volatile boolean deleted;
  private long checkpointSeq;
  private int checkpointChunk;
  private long drawnRound;
  private SplittableRandom draws = new SplittableRandom();

  LiveSession(SessionInfo info, LoadedMdp mdp) {
    this.info = info;
    this.mdp = mdp;
    reader = new CostReader(mdp.reader(), info.settings());
    engine = new Engine(mdp.polytope(), info.settings());
    checkpointIsAt(0);
  }

  SessionInfo info() {
    return info;
  }

  LoadedMdp mdp() {
    return mdp;
  }

  CostReader reader() {
    return reader;
  }

  Engine engine() {
    return engine;
  }

  /** An estimate of its memory at rest. */
  long bytes() {
    return HeapUse.padded(engine.bytes(), mdp.model());
  }

  /** What it needs beyond that to take so many steps, while readers keep its stored state. */
  long workingBytes(int steps) {
    long bytes = bytes();
    return HeapUse.ofRound(bytes, mdp.model()) + (steps > 1 ? bytes / 2 : 0);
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
                        info,
                        mdp,
                        new Engine(mdp.polytope(), info.settings()).reset(mark),
                        position)));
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
  Event apply(InputRules.Checked step) {
    Settlement settled = engine.apply(step);
    return new Event(
        Round.THIS_RELEASE,
        step.inputs(),
        engine.round(),
        settled == null
            ? new byte[0]
            : PackedWeights.pack(engine.experts().ids(), settled.weights()),
        settled == null ? Outcome.ZERO : settled.outcome(),
        engine.total().expectedLoss(),
        settled == null || settled.facts().isEmpty() ? null : settled.facts());
  }

  /** Whether a checkpoint should go with so many new events. */
  boolean checkpointDue(int events) {
    double cost = mdp.polytope().iterationCost();
    ModelKind kind = mdp.model().kind();
    boolean swept =
        kind == ModelKind.INFINITE_HORIZON && info.settings().algorithm() == Algorithm.AUTO;
    double least =
        kind == ModelKind.LOOP_FREE
            ? LEAST_EVENTS_UNSAVED
            : Math.min(
                swept ? LEAST_SWEPT_EVENTS_UNSAVED : LEAST_EVENTS_UNSAVED,
                Math.max(2, Math.floor(MOST_REPLAY_COST / cost)));
    // A checkpoint also tells whoever loads it how large the events after it may be.
    return SessionState.eventsPerChunk(engine) < checkpointChunk
        || position().seq() + events - checkpointSeq
            >= Math.max(least, Math.min(MOST_EVENTS_UNSAVED, REPLAY_COST / cost));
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
