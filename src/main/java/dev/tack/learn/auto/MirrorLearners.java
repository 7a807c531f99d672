package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.BaseLearner;
import dev.tack.learn.strategy.GeometricGrids;
import dev.tack.learn.strategy.MirrorPool;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Floor;
import dev.tack.projection.Point;
import dev.tack.projection.Polytope;
import dev.tack.round.Conditions;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * {@link Auto}'s mirror-descent learners, which carry its guarantee. Rounds fall into epochs, each
 * ending at 16 times the last one's end. An epoch adds a smaller step and, in an SSP, higher caps,
 * and lowers the floor.
 */
final class MirrorLearners {

  /** Six epochs, each 16 times as long as the last, reach 2³² rounds. */
  private static final double FIRST_EPOCH = 4096;

  private static final int EPOCHS = 6;

  /**
   * At this step one loss of a unit shifts the odds 55-fold, so larger ones would only copy greedy.
   */
  private static final double LARGEST_STEP = 4;

  /** One over the root of the first epoch, as the theorems ask. */
  private static final double FIRST_LEAST_STEP = 1 / 64.0;

  /** The paper's floor α. The epoch's own floor is used where that is lower. */
  private static final double ALPHA = 1e-6;

  /** In typical episodes. Caps grow as the epochs do. */
  private static final double FIRST_CAP = 8;

  private static final double CAP_FACTOR = 16;

  /** They come after every planner where the past cannot tell them apart. */
  private static final double RANK = 7;

  private final Polytope polytope;
  private final Model model;
  private final boolean ssp;
  private final MirrorPool pool;

  /** The sum of the present block's losses, and the mean of the last one's. */
  private final Slot blockSum;

  private final Slot blockMean;
  private final List<AutoExpert> experts;
  private final List<Lazy<Floor>> floors;

  MirrorLearners(Polytope polytope, StateStore state) {
    this.polytope = polytope;
    model = polytope.model();
    ssp = model.kind() == ModelKind.SSP;
    List<Double> caps =
        ssp
            ? GeometricGrids.upTo(FIRST_CAP * length(), CAP_FACTOR, end(EPOCHS - 1))
            : List.of(Polytope.NO_CAP);
    List<BaseLearner> learners = new ArrayList<>();
    List<String> ids = new ArrayList<>();
    for (int level = 0; level < caps.size(); level++) {
      for (double step : GeometricGrids.upTo(leastStep(EPOCHS - 1), 4, LARGEST_STEP)) {
        learners.add(BaseLearner.plain(step, caps.get(level)));
        ids.add("mirror/step" + Math.getExponent(step) + "/cap" + level);
      }
    }
    blockSum = state.slot("mirror/blockSum");
    blockMean = state.slot("mirror/blockMean");
    pool = new MirrorPool(polytope, learners, ids, false, state);
    experts =
        IntStream.range(0, ids.size())
            .<AutoExpert>mapToObj(i -> new MirrorExpert(i, ids.get(i)))
            .toList();
    floors =
        IntStream.range(0, EPOCHS)
            .mapToObj(epoch -> new Lazy<>(() -> polytope.floor(ALPHA, 1 / end(epoch))))
            .toList();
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

  static boolean endsEpoch(long round) {
    return epoch(round + 1) > epoch(round);
  }

  static boolean has(AutoExpert expert) {
    return expert instanceof MirrorExpert;
  }

  long failures() {
    return pool.failures();
  }

  List<AutoExpert> experts() {
    return experts;
  }

  /** A typical episode's steps: H, F + 1 or 1. */
  double length() {
    return model.typicalEpisode();
  }

  /** The factor of the correction that Hedge needs over these learners. */
  double hedgeCorrection() {
    return ssp ? 32 : 0;
  }

  /**
   * The rate that the theorems give Hedge for an expert; 0 unless it is one of these, and awake.
   */
  double hedgeRate(AutoExpert expert, long round) {
    if (!(expert instanceof MirrorExpert member) || !pool.awake(member.index)) {
      return 0;
    }
    BaseLearner learner = pool.get(member.index);
    return ssp
        ? Math.min(learner.stepSize(), 1 / 16.0) / (2 * learner.cap())
        : Math.sqrt(8 * FastMath.log(pool.size()) / end(epoch(round))) / length();
  }

  void start() {
    Point first;
    try {
      first = polytope.centre(floors.get(0).get(), ssp ? length() : Polytope.NO_CAP);
    } catch (NotConvergedException failure) {
      first = polytope.anyPoint();
    }
    wake(0, first);
  }

  /** Each takes its step, together, as those that differ only in a cap can share it. */
  void learn(Round round, ScaledLoss loss) {
    Floor floor = floors.get(epoch(round.place())).get();
    int block = WorkSchedule.block(model);
    if (block == 1) {
      pool.learn(floor, loss.clipped(), loss.clipped());
    } else {
      learnInTurn(floor, loss.clipped(), block, (int) (round.place() % block));
    }
    if (endsEpoch(round.place())) {
      int slowest = IntStream.range(0, pool.size()).filter(pool::awake).findFirst().orElseThrow();
      wake(epoch(round.place() + 1), pool.anchor(slowest));
    }
  }

  /** Each steps on the mean of the last whole block, in its own round of the next. */
  private void learnInTurn(Floor floor, double[] loss, int block, int turn) {
    blockSum.set(blockSum.isEmpty() ? loss : Vectors.plusRepeated(blockSum.get(), loss));
    if (turn == 0) {
      blockMean.set(Vectors.over(blockSum.get(), block));
      blockSum.clear();
    }
    if (!blockMean.isEmpty()) {
      pool.learn(
          floor,
          blockMean.get(),
          learner -> Math.floorMod(3 * Math.getExponent(learner.stepSize()) / 2, block) == turn);
    }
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

  private final class MirrorExpert implements AutoExpert {
    private final int index;
    private final String id;

    MirrorExpert(int index, String id) {
      this.index = index;
      this.id = id;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public Report.Member describe() {
      return pool.get(index).describe(id, pool.awake(index));
    }

    @Override
    public @Nullable Proposal propose(Round round, Conditions conditions) {
      double[] measure = pool.proposal(index);
      return pool.awake(index)
          ? new Proposal(
                  model.planner().exact(measure), new Lazy<>(() -> model.live().policy(measure)))
              .under(conditions, model)
          : null;
    }

    @Override
    public double rank() {
      return RANK;
    }
  }
}
