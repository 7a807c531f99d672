package dev.tack.learner;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Floor;
import dev.tack.projection.Point;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Lazy;
import dev.tack.sparse.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The part of {@code auto} that carries the guarantee: mirror-descent learners under a Hedge with
 * the theorems' rates, and a guard that hands play to them when the tracker falls too far behind.
 *
 * <p>Rounds fall into epochs, each ending at 16 times the last one's end. An epoch adds a smaller
 * step and, in an SSP, higher caps, and lowers the floor. Hedge and the guard start afresh in each
 * phase, which begins with a new epoch or a new loss unit. docs/algorithms.md has the argument.
 */
final class SafetyNet {
  private static final double FIRST_EPOCH = 4096;
  private static final int EPOCHS = 6;
  private static final double LARGEST_STEP = 4;
  private static final double FIRST_LEAST_STEP = 1 / 64.0;
  private static final double ALPHA = 1e-6;
  private static final double FIRST_CAP = 8;
  private static final double CAP_FACTOR = 16;

  /** The tracker may fall behind by this many episode lengths times the root of the phase's age. */
  private static final double ALLOWANCE = 4;

  private final Polytope polytope;
  private final Model model;
  private final boolean ssp;
  private final double length;
  private final Pool pool;
  private final List<Lazy<Floor>> floors;
  private final Memory.Slot logWeight;
  private final Memory.Slot weights;
  private final Memory.Slot age;
  private final Memory.Slot deficit;
  private final Memory.Slot inChargeUntil;

  SafetyNet(Polytope polytope, Memory memory) {
    this.polytope = polytope;
    model = polytope.model();
    ssp = model.kind() == ModelKind.SSP;
    length = ssp ? model.hittingTime() + 1 : model.longestEpisode();
    List<BaseLearner> learners = new ArrayList<>();
    for (double cap :
        ssp
            ? Grids.upTo(FIRST_CAP * length, CAP_FACTOR, end(EPOCHS - 1))
            : List.of(Polytope.NO_CAP)) {
      for (double step : Grids.upTo(leastStep(EPOCHS - 1), 4, LARGEST_STEP)) {
        learners.add(BaseLearner.plain(step, cap));
      }
    }
    pool = new Pool(polytope, learners, memory);
    floors =
        IntStream.range(0, EPOCHS)
            .mapToObj(epoch -> new Lazy<>(() -> polytope.floor(ALPHA, 1 / end(epoch))))
            .toList();
    logWeight = memory.slot();
    weights = memory.slot();
    age = memory.slot();
    deficit = memory.slot();
    inChargeUntil = memory.slot();
  }

  private static double end(int epoch) {
    return Math.scalb(FIRST_EPOCH, 4 * epoch);
  }

  private static double leastStep(int epoch) {
    return Math.scalb(FIRST_LEAST_STEP, -2 * epoch);
  }

  private static int epoch(long round) {
    int epoch = 0;
    while (round > end(epoch) && epoch < EPOCHS - 1) {
      epoch++;
    }
    return epoch;
  }

  Pool pool() {
    return pool;
  }

  /** A typical episode's steps: H, F + 1 or 1. */
  double length() {
    return length;
  }

  void start() {
    wake(0, polytope.centre(floors.get(0).get(), ssp ? length : Polytope.NO_CAP));
    newPhase(1);
  }

  /**
   * Starts the learners that an epoch adds: from the like one with a lower cap, or else the given.
   */
  private void wake(int epoch, Point otherwise) {
    int steps = pool.families();
    for (int i = 0; i < pool.size(); i++) {
      boolean needed =
          pool.get(i).stepSize() >= leastStep(epoch)
              && (i < steps || pool.get(i - steps).cap() < end(epoch));
      if (needed && !pool.awake(i)) {
        pool.start(i, i < steps ? otherwise : pool.anchor(i - steps));
      }
    }
  }

  /** Starts Hedge and the guard afresh for the open round. */
  void newPhase(long round) {
    hedge(round).start();
    weights.set(hedge(round).current());
    age.set(0);
    deficit.set(0);
    inChargeUntil.set(0);
  }

  private MultiScaleHedge hedge(long round) {
    double[] rates = new double[pool.size()];
    double even = Math.sqrt(8 * FastMath.log(pool.size()) / end(epoch(round))) / length;
    for (int i = 0; i < rates.length; i++) {
      if (pool.awake(i)) {
        rates[i] =
            ssp ? Math.min(pool.get(i).stepSize(), 1 / 16.0) / (2 * pool.get(i).cap()) : even;
      }
    }
    return new MultiScaleHedge(rates, ssp ? 32 : 0, 0, logWeight);
  }

  /** Hedge's weights on the pool. */
  double[] weights() {
    return weights.get();
  }

  /** Whether the guard has taken play from the tracker. */
  boolean inCharge() {
    return age.scalar() < inChargeUntil.scalar();
  }

  /**
   * Closes a round. All losses are in units.
   *
   * @param losses what each of the pool's learners lost
   * @param played what the played policy lost
   */
  void learn(long round, double[] loss, double[] losses, double played) {
    pool.learn(floors.get(epoch(round)).get(), loss, loss);
    if (epoch(round + 1) > epoch(round)) {
      int slowest = IntStream.range(0, pool.size()).filter(pool::awake).findFirst().orElseThrow();
      wake(epoch(round + 1), pool.anchor(slowest));
      newPhase(round + 1);
      return;
    }
    deficit.set(deficit.scalar() + played - Vectors.dot(weights.get(), losses));
    age.set(age.scalar() + 1);
    if (!inCharge() && deficit.scalar() > ALLOWANCE * length * Math.sqrt(age.scalar())) {
      inChargeUntil.set(2 * age.scalar());
    }
    MultiScaleHedge hedge = hedge(round);
    double[] none = new double[pool.size()];
    hedge.update(losses, none);
    weights.set(hedge.current());
  }
}
