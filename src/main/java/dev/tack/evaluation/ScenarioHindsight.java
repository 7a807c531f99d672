package dev.tack.evaluation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.formula.Rule;
import dev.tack.learn.control.Planners;
import dev.tack.learn.control.ScenarioPlanner;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.signals.SignalRules;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.numeric.Checkup;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import dev.tack.round.Input;
import dev.tack.round.PlayedRound;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Scores comparators on the rounds of a formula model with signals. It holds their signals, as
 * foresight that carries its state plans from the last round back. Each round has the parameters
 * that it was played with.
 */
public final class ScenarioHindsight implements Comparators {
  /**
   * A grid is coarse if one with half the spacing changes foresight's loss by this share of what is
   * at stake.
   */
  private static final double COARSE = 0.02;

  /** The start is a distribution over the planner's grid, or empty. */
  private record Faced(long round, double[] signals, double[] start, ScenarioPlanner planner) {
    Formulas model() {
      return planner.model;
    }

    Stepper.Policy following(double[] actionValues) {
      return new Stepper(model(), true).following(actionValues, signals);
    }

    boolean hasParametersOf(Faced other) {
      return Arrays.equals(model().parameters.changed(), other.model().parameters.changed());
    }
  }

  private final FormulaModel source;
  private final Formulas model;
  private final List<Faced> rounds;
  private final RoundListener listener;

  public ScenarioHindsight(
      FormulaModel source,
      Planners planners,
      Supplier<Stream<PlayedRound>> played,
      RoundListener listener) {
    this(source, played.get().map(round -> faced(round, planners)).toList(), listener);
  }

  private ScenarioHindsight(FormulaModel source, List<Faced> rounds, RoundListener listener) {
    this.source = source;
    this.rounds = rounds;
    this.listener = listener;
    model = source.formulas();
  }

  private static Faced faced(PlayedRound round, Planners planners) {
    Input.Context facts = requireNonNullElse(round.facts(), Input.Context.none());
    ScenarioPlanner planner = planners.under(facts.changedParameters());
    return new Faced(
        round.round(),
        new SignalRules(planner.model, 0).bySteps(round.costs()),
        facts.startOn(planner.model.states),
        planner);
  }

  /** A change of parameters ends a window. */
  @Override
  public Benchmark bestPerWindow(long window) {
    if (window == 1) {
      double[][] beyond = new double[rounds.size()][0];
      for (int k = rounds.size() - 1; k > 0 && model.carry; k--) {
        Checkup.run();
        if (rounds.get(k).start.length == 0) {
          beyond[k - 1] =
              seenFrom(
                  rounds.get(k - 1), rounds.get(k), foresee(k, beyond[k]).startValuesAboveLeast());
        }
      }
      return play(k -> rounds.get(k).following(foresee(k, beyond[k]).actionValues()));
    }
    double[][] plan = new double[1][];
    return play(
        k -> {
          Faced round = rounds.get(k);
          if (k % window == 0 || !round.hasParametersOf(rounds.get(k - 1))) {
            plan[0] =
                planOn(
                    rounds.subList(k, rounds.size()).stream()
                        .limit(window - k % window)
                        .takeWhile(round::hasParametersOf)
                        .toList());
          }
          return round.following(plan[0]);
        });
  }

  private ScenarioPlanner.Plan foresee(int k, double[] beyond) {
    return rounds.get(k).planner.plan(Scenarios.of(rounds.get(k).signals), beyond);
  }

  /** The values of a later round's states, on an earlier round's grid. */
  private static double[] seenFrom(Faced earlier, Faced later, double[] values) {
    Grid states = earlier.model().states;
    return earlier.hasParametersOf(later)
        ? values
        : IntStream.range(0, states.size())
            .mapToDouble(
                x -> {
                  double[] value = {0};
                  later
                      .model()
                      .states
                      .share(
                          states.point(x),
                          1,
                          (corner, share) -> value[0] += share * values[corner]);
                  return value[0];
                })
            .toArray();
  }

  /** With carry, a few passes let the values at the end settle. */
  private double[] planOn(List<Faced> window) {
    ScenarioPlanner planner = window.get(0).planner;
    Scenarios scenarios =
        Scenarios.fading(
            window.size(),
            k -> window.get(k).signals,
            Double.POSITIVE_INFINITY,
            4 * planner.mostScenarios());
    ScenarioPlanner.Plan plan = planner.plan(scenarios, new double[0]);
    for (int pass = 0; pass < 3 && model.carry; pass++) {
      plan = planner.plan(scenarios, plan.startValuesAboveLeast());
    }
    return plan.actionValues();
  }

  /** Between the grid's states, a user's policy does what has most weight around it. */
  @Override
  public Benchmark of(List<Hindsight.Piece> pieces) {
    if (!rounds.stream()
        .allMatch(
            round ->
                round.model().states.variables().equals(model.states.variables())
                    && round.model().actions.variables().equals(model.actions.variables()))) {
      throw new InvalidInputException(
          "Parameters have changed this session's grid, so a table of states does not fit it. Give"
              + " a rule.");
    }
    int actions = model.actions.size();
    for (Hindsight.Piece piece : pieces) {
      for (int state = 0; state < piece.policy().length / actions; state++) {
        if (StatUtils.max(piece.policy(), state * actions, actions) != 1) {
          throw new InvalidInputException(
              "With signals, a policy names one action in every state, and this one does not in "
                  + model.states.name(model.states.point(state % model.states.size()))
                  + ". A rule of formulas may be easier.");
        }
      }
    }
    NavigableMap<Long, double[]> byRound = new TreeMap<>();
    pieces.forEach(
        piece ->
            byRound.put(
                piece.from(),
                Vectors.times(
                    -1,
                    Vectors.repeat(
                        piece.policy(), model.horizon * model.states.size() * actions))));
    return play(
        k -> rounds.get(k).following(requireNonNull(byRound.floorEntry(k + 1L)).getValue()));
  }

  @Override
  public Benchmark of(Rule rule) {
    Rule[] own = {rule};
    return play(
        k -> {
          Rule now = own[0].under(rounds.get(k).model().parameters.changed());
          own[0] = now;
          return (step, state) -> now.action(step, state, rounds.get(k).signals);
        });
  }

  private Benchmark play(IntFunction<Stepper.Policy> policies) {
    double[] carried = {};
    Charge total = Charge.ZERO;
    for (int k = 0; k < rounds.size(); k++) {
      Checkup.run();
      Faced round = rounds.get(k);
      Formulas own = round.model();
      Stepper stepper = new Stepper(own, true);
      Stepper.Policy policy = policies.apply(k);
      double[] from =
          round.start.length > 0
              ? Stepper.position(own, round.start)
              : own.carry && k > 0 ? Stepper.placed(own, carried) : Stepper.start(own);
      Stepper.Walk walk = stepper.walk(policy, from, round.signals, round.round);
      Charge charge = new Charge(walk.loss(), walk.loss(), 0);
      listener.played(charge, () -> stepper.trace(policy, from, round.signals));
      total = total.plus(charge);
      carried = Stepper.portable(own, walk.end());
    }
    return new Benchmark(Outcome.of(total), 0);
  }

  @Override
  public Optional<String> gridCaveat(double foresight, double atStake) {
    if (rounds.stream().anyMatch(round -> round.model().parameters.changed().length > 0)) {
      return Optional.empty();
    }
    try {
      FormulaModel finer = source.finer(staysOnGrid());
      Grid states = finer.formulas().states;
      if (states.size() * finer.formulas().actions.size()
          == model.states.size() * model.actions.size()) {
        return Optional.empty();
      }
      ScenarioPlanner planner = new ScenarioPlanner(finer.formulas());
      List<Faced> same =
          rounds.stream()
              .map(
                  round ->
                      new Faced(
                          round.round,
                          round.signals,
                          round.start.length == 0
                              ? round.start
                              : states.mass(model.states.mean(round.start)),
                          planner))
              .toList();
      double lost =
          new ScenarioHindsight(finer, same, RoundListener.NONE)
              .bestPerWindow(1)
              .total()
              .expectedLoss();
      return atStake <= 0 || foresight - lost <= COARSE * atStake
          ? Optional.empty()
          : Optional.of(
              String.format(
                  Locale.ROOT,
                  "The grid is coarse enough to matter: with each 'by' halved, perfect foresight"
                      + " would save %.0f%% more.",
                  100 * (foresight - lost) / atStake));
    } catch (InvalidInputException | LimitException hasNoHalves) {
      // Its variables may index a list, or it may be too large.
      return Optional.empty();
    }
  }

  /**
   * Whether the first round leads only from points of the grid to others, as it does where states
   * count things.
   */
  private boolean staysOnGrid() {
    Stepper stepper = new Stepper(model, false);
    double[] signals = rounds.get(0).signals;
    return stepper
        .path(
            stepper.following(foresee(0, new double[0]).actionValues(), signals),
            model.states.start(),
            0,
            signals,
            null)
        .states()
        .stream()
        .allMatch(state -> model.states.indexOf(state) >= 0);
  }
}
