package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.Run;
import dev.tack.learner.Learner;
import java.util.SplittableRandom;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A session in memory: its run, and how far along its log that is. Change it only under its lock.
 */
final class LiveSession implements Resident {
  /** Checkpoints are this many rounds apart in a small model, and closer where rounds are slow. */
  private static final int MOST_ROUNDS_UNSAVED = 256;

  private static final int LEAST_ROUNDS_UNSAVED = 16;
  private static final double REPLAY_COST = 2e8;

  final ReentrantLock lock = new ReentrantLock(true);

  private final SessionInfo info;
  private final LoadedMdp mdp;
  private final long bytes;
  private @Nullable Run run;
  private int part;
  private long savedRound;
  private @Nullable SplittableRandom draws;

  LiveSession(SessionInfo info, LoadedMdp mdp) {
    this.info = info;
    this.mdp = mdp;
    bytes = Learner.bytes(mdp.polytope(), info.settings());
  }

  SessionInfo info() {
    return info;
  }

  LoadedMdp mdp() {
    return mdp;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  boolean loaded() {
    return run != null;
  }

  void unload() {
    run = null;
  }

  Run run() {
    return requireNonNull(run);
  }

  long round() {
    return run().learner().round();
  }

  /** The number of the open round's next event. */
  int part() {
    return part;
  }

  void start() {
    run = Run.start(mdp.polytope(), info.settings());
    part = 0;
    savedRound = 1;
  }

  void resume(Checkpoint checkpoint) {
    run = Run.resume(mdp.polytope(), info.settings(), checkpoint.state());
    part = checkpoint.part();
    savedRound = round();
  }

  Checkpoint snapshot() {
    return new Checkpoint(part, run().snapshot());
  }

  void rollBack(Checkpoint snapshot) {
    run().restore(snapshot.state());
    part = snapshot.part();
  }

  /** A run of its own in the present state, for work that should not hold the lock. */
  SessionState state() {
    return new SessionState(
        info, mdp, Run.resume(mdp.polytope(), info.settings(), run().snapshot()));
  }

  Event close(double[] loss, double @Nullable [] nextHint) {
    long round = round();
    byte[] weights = Packing.packWeights(run().learner().weights());
    Outcome outcome = run().play(loss, nextHint);
    Event event =
        new Event(round, part, loss, nextHint, weights, outcome, run().total().expectedLoss());
    part = 0;
    draws = null;
    return event;
  }

  Event hint(double[] hint) {
    run().learner().hint(hint);
    return Event.hint(round(), part++, hint);
  }

  /** Takes in a stored event, unless it is already past it. */
  void follow(Event event) {
    if (event.round() == round() && event.part() == part) {
      if (event.loss() != null) {
        close(event.loss(), event.hint());
      } else {
        hint(requireNonNull(event.hint()));
      }
    }
  }

  /** A checkpoint to store with the next write, if one is due. */
  EventLog.@Nullable Saved dueCheckpoint() {
    double apart =
        Math.max(
            LEAST_ROUNDS_UNSAVED,
            Math.min(MOST_ROUNDS_UNSAVED, REPLAY_COST / mdp.polytope().iterationCost()));
    return round() - savedRound >= apart ? new EventLog.Saved(round(), snapshot()) : null;
  }

  void saved() {
    savedRound = round();
  }

  /** The next uniform number. With a seed, each round's sequence of them repeats. */
  double draw() {
    if (draws == null) {
      Long seed = info.settings().seed();
      draws =
          seed == null
              ? new SplittableRandom()
              : new SplittableRandom(new SplittableRandom(~seed).nextLong() + round()).split();
    }
    return draws.nextDouble();
  }
}
