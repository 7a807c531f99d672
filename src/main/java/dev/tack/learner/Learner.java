package dev.tack.learner;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An online learner on one MDP: it offers a policy, is told the round's loss, and offers the next.
 * Vectors are declared ones (see {@link Model}), in the user's units.
 *
 * <p>A call that throws changes nothing. The same calls give the same bits on any machine and with
 * any number of threads. An instance serves one thread at a time.
 */
public final class Learner {
  /** Larger losses are refused, because sums of them over episodes and rounds could overflow. */
  public static final double LARGEST_LOSS = 1e250;

  private final Model model;
  private final Settings settings;
  private final Memory memory = new Memory();
  private final Memory.Slot closed = memory.slot();
  private final Strategy strategy;

  private Learner(Polytope polytope, Settings settings) {
    this.settings = settings;
    model = polytope.model();
    boolean idle = model.live().pairs() == 0;
    if (!idle) {
      settings.algorithm().requireFits(model.kind());
    }
    strategy = idle ? new Leader(model, 1, memory) : compose(polytope, settings, memory);
  }

  private static Strategy compose(Polytope polytope, Settings settings, Memory memory) {
    Function<Ensemble.Design, Strategy> ensemble =
        design -> new Ensemble(polytope, settings, design, memory);
    return switch (settings.algorithm()) {
      case AUTO -> new Auto(polytope, memory);
      case O_REPS -> ensemble.apply(new HedgeDesigns(polytope, settings).oReps());
      case DO_REPS -> ensemble.apply(new HedgeDesigns(polytope, settings).doReps());
      case OPTIMISTIC_DO_REPS ->
          ensemble.apply(new HedgeDesigns(polytope, settings).optimisticDoReps());
      case REDO_REPS -> ensemble.apply(new HedgeDesigns(polytope, settings).redoReps());
      case CODO_REPS, OPTIMISTIC_CODO_REPS ->
          ensemble.apply(new SspDesigns(polytope, settings).codoReps());
      case SSP_O_REPS -> ensemble.apply(new SspDesigns(polytope, settings).sspOReps());
      case ADA_O_REPS -> ensemble.apply(new SspDesigns(polytope, settings).adaOReps());
      case GREEDY -> new Leader(polytope.model(), 1, memory);
      case FOLLOW_THE_LEADER -> new Leader(polytope.model(), Double.POSITIVE_INFINITY, memory);
      case FADING_LEADER -> new Leader(polytope.model(), settings.fadingMemory(), memory);
    };
  }

  /** A learner at round 1. Learners on one MDP may share the polytope, and so its analysis. */
  public static Learner start(Polytope polytope, Settings settings) {
    Learner learner = new Learner(polytope, settings);
    learner.strategy.start();
    learner.strategy.propose(1, null);
    return learner;
  }

  /**
   * A learner that goes on exactly from a {@link #snapshot} of one with the same MDP and settings.
   */
  public static Learner resume(Polytope polytope, Settings settings, double[][] snapshot) {
    Learner learner = new Learner(polytope, settings);
    learner.memory.restore(snapshot);
    return learner;
  }

  /** An estimate of a learner's own memory, found without taking it. */
  public static long bytes(Polytope polytope, Settings settings) {
    Model model = polytope.model();
    return 8L * new Learner(polytope, settings).strategy.vectors() * model.live().pairs()
        + 16L * model.mdp().pairs() * model.mdp().steps()
        + 4096;
  }

  /** The open round, from 1. */
  public long round() {
    return (long) closed.scalar() + 1;
  }

  /** The open round's policy. */
  public double[] policy() {
    return model.toDeclared(strategy.policy());
  }

  /** The open round's occupancy measure, over live pairs. It must not be written to. */
  public double[] occupancy() {
    return strategy.occupancy();
  }

  /** Closes the open round with its loss. The hint, if any, forecasts the next round's. */
  public void observe(double[] loss, double @Nullable [] nextHint) {
    checkLoss(loss);
    double[] liveHint = nextHint == null ? null : model.toLive(checkHint(nextHint));
    atomically(
        () -> {
          strategy.learn(round(), model.toLive(loss));
          closed.set((double) round());
          strategy.propose(round(), liveHint);
        });
  }

  /** Decides the open round anew, with a forecast of its loss. */
  public void hint(double[] hint) {
    double[] liveHint = model.toLive(checkHint(hint));
    atomically(() -> strategy.propose(round(), liveHint));
  }

  /** Throws {@link InvalidInputException} if {@link #observe} would refuse this loss. */
  public void checkLoss(double[] loss) {
    checkNumbers("loss", loss);
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "loss", loss, 0);
    }
    model.requireBounded("loss", loss);
  }

  /** Returns the hint, or throws {@link InvalidInputException} if it would be refused. */
  public double[] checkHint(double[] hint) {
    settings.algorithm().requireOption("hint");
    checkNumbers("hint", hint);
    if (settings.algorithm().fromPaper()) {
      settings.range().require(model, "hint", hint, 1);
    } else {
      model.requireBounded("hint", hint);
    }
    return hint;
  }

  private void checkNumbers(String field, double[] values) {
    if (values.length != model.mdp().pairs()) {
      throw new InvalidInputException(
          field
              + " has "
              + values.length
              + " numbers, and the MDP has "
              + model.mdp().pairs()
              + " pairs.");
    }
    for (int j = 0; j < values.length; j++) {
      if (!(Math.abs(values[j]) <= LARGEST_LOSS)) {
        throw new InvalidInputException(
            field
                + " of "
                + model.mdp().describe(j)
                + " is "
                + values[j]
                + ". It must be finite and within ±1e250, so that sums cannot overflow.");
      }
    }
  }

  /** The members of the ensemble and their weights. */
  public List<Expert> experts() {
    return IntStream.range(0, weights().length)
        .filter(strategy::joined)
        .mapToObj(strategy::expert)
        .toList();
  }

  /** The names of all experts, also those that join later, in an order that never changes. */
  public List<String> expertNames() {
    return IntStream.range(0, weights().length).mapToObj(i -> strategy.expert(i).name()).toList();
  }

  /** The weights in the order of {@link #expertNames}. They must not be written to. */
  public double[] weights() {
    return strategy.weights();
  }

  /** The parameters that were worked out from the MDP and the settings. */
  public Map<String, Double> parameters() {
    return strategy.parameters();
  }

  /** Reasons why the algorithm's guarantee does not hold. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(strategy.warnings());
    if (settings.algorithm().fromPaper() && closed.scalar() > settings.plannedRounds()) {
      warnings.add(
          "The "
              + settings.plannedRounds()
              + " planned rounds are over. The learner goes on with the same parameters, but its"
              + " guarantee has run out.");
    }
    return warnings;
  }

  /** The whole state, at almost no cost. The arrays are shared and must not be written to. */
  public double[][] snapshot() {
    return memory.snapshot();
  }

  /** Goes back, or forward, to a {@link #snapshot}. */
  public void restore(double[][] snapshot) {
    memory.restore(snapshot);
  }

  private void atomically(Runnable change) {
    double[][] before = memory.snapshot();
    try {
      change.run();
    } catch (RuntimeException | Error failure) {
      memory.restore(before);
      throw failure;
    }
  }
}
