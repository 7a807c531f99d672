package dev.tack.problem;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Report;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model that is played in rounds, and has a list of states. */
public interface RoundProblem extends DecisionProblem {
  @Override
  default RoundProblem withRounds() {
    return this;
  }

  @Override
  default RoundProblem under(double[] values, SizeLimits limits) {
    return this;
  }

  /**
   * Its names and sizes: the states, actions, signals and horizon that requests and answers speak
   * of.
   */
  default Mdp mdp() {
    return definition().mdp();
  }

  /** How its states and actions are spelt. */
  Naming naming();

  /** Reads actions and ways from the open round of one of its learners. */
  default Actor actor(Engine learner) {
    return new TableActor(this, mdp(), learner);
  }

  /** What a learner believes of the transitions. It refuses if signals move the state. */
  default Learnt believed(Engine learner) {
    return Learnt.ofFacts(definition().table());
  }

  /** Whether a round is reported as the steps that were taken, with where each led. */
  default boolean takesMoves() {
    return false;
  }

  /**
   * Whether a round's costs are a loss for each pair, whatever the state. Then some may be left
   * unseen, and a best fixed policy can be found.
   */
  default boolean costsByPair() {
    return true;
  }

  /** Whether each round starts where the last one ended. */
  default boolean carriesState() {
    return false;
  }

  /** The signals that are published before their rounds, by their numbers. */
  default IntStream knownSignals() {
    return IntStream.empty();
  }

  /** Refuses if what other policies would have lost cannot be known. */
  default void requireHindsight() {}

  /** Whether a round is an episode, and not one step of a process that never ends. */
  boolean episodic();

  /** Whether a declared pair can ever be taken, so that a round must say what it costs. */
  boolean needsLoss(int pair);

  @Override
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
}
