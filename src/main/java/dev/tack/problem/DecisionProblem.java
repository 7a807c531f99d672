package dev.tack.problem;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.learn.engine.Engine;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Report;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A registered model, of whatever kind. Sessions, their storage and backtests know it by this
 * interface alone. It never changes, and may be shared between threads.
 */
public interface DecisionProblem {
  /**
   * Its names and sizes: the states, actions, signals and horizon that requests and answers speak
   * of.
   */
  default Mdp mdp() {
    return definition().mdp();
  }

  Definition definition();

  /** Its kind, as the API spells it. */
  String kind();

  /** Whether a round is an episode, and not one step of a process that never ends. */
  boolean episodic();

  /** What was dropped or rescaled. */
  List<String> warnings();

  /** Whether a declared pair can ever be taken, so that a round must say what it costs. */
  boolean needsLoss(int pair);

  /** A learner with no state yet. Making one is cheap. It refuses settings that do not fit. */
  Engine engine(Settings settings);

  /**
   * The policies to compare with, on rounds without gaps.
   *
   * @param listener is told what a comparator is charged in each round
   */
  Comparators comparators(Supplier<Stream<PlayedRound>> rounds, long count, RoundListener listener);

  /** The memory that those hold, beside that of a round, for so many rounds. */
  default long comparatorBytes(long rounds) {
    return 0;
  }

  /** The best fixed policy of a history that grows; null if it cannot be followed. */
  @Nullable RunningBest runningBest();

  /**
   * The best policy for one round.
   *
   * @param start over declared states; null for the model's own
   */
  Planned plan(Costs costs, double @Nullable [] start, boolean withValues);

  /** A declared policy, with the values of states and of actions if they were wanted. */
  record Planned(
      double expectedLoss,
      double[] policy,
      double @Nullable [] values,
      double @Nullable [] actionValues) {}

  /** What a theorem promises of a learner's regret against a comparator. */
  RegretBound bound(Settings settings, Report learner, Benchmark comparator);

  /** It is not cheap to work out. */
  Footprint footprint();

  /** How many steps of a learner may pass between checkpoints: the slower a round, the fewer. */
  double stepsPerCheckpoint(Settings settings);

  /**
   * What it takes of the machine.
   *
   * @param bytes its own memory
   * @param vectorLength that of the arrays that its learners mostly hold
   * @param roundCost about the multiplications in one pass of its solver
   */
  record Footprint(long bytes, int vectorLength, double roundCost) {}
}
