package dev.tack.evaluation;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.formula.Rule;
import dev.tack.learn.scenario.ScenarioPlanner;
import dev.tack.learn.scenario.Scenarios;
import dev.tack.learn.scenario.SignalRules;
import dev.tack.learn.scenario.Stepper;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.numeric.Checkup;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import dev.tack.round.PlayedRound;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Scores comparators on the rounds of a formula model with signals. It holds their signals, as
 * foresight that carries its state plans from the last round back.
 */
public final class ScenarioHindsight implements Comparators {
  /**
   * A grid is coarse if one with half the spacing changes foresight's loss by this share of what is
   * at stake.
   */
  private static final double COARSE = 0.02;

  private record Faced(long round, double[] signals, double @Nullable [] start) {}

  private final FormulaModel source;
  private final ScenarioPlanner planner;
  private final Formulas model;
  private final List<Faced> rounds;
  private final RoundListener listener;

  public ScenarioHindsight(
      FormulaModel source,
      ScenarioPlanner planner,
      Supplier<Stream<PlayedRound>> played,
      RoundListener listener) {
    this(
        source,
        planner,
        played
            .get()
            .map(
                round ->
                    new Faced(
                        round.round(),
                        new SignalRules(planner.model, 0).bySteps(round.costs()),
                        round.facts() == null || round.facts().start() == null
                            ? null
                            : round.facts().startOver(planner.model.states.size())))
            .toList(),
        listener);
  }

  private ScenarioHindsight(
      FormulaModel source, ScenarioPlanner planner, List<Faced> rounds, RoundListener listener) {
    this.source = source;
    this.planner = planner;
    this.rounds = rounds;
    this.listener = listener;
    model = planner.model;
  }

  @Override
  public Benchmark bestPerWindow(long window) {
    Stepper stepper = new Stepper(model, true);
    if (window == 1) {
      double[][] beyond = new double[rounds.size()][0];
      for (int k = rounds.size() - 1; k > 0 && model.carry; k--) {
        beyond[k - 1] =
            rounds.get(k).start != null
                ? beyond[k - 1]
                : planner
                    .plan(Scenarios.of(rounds.get(k).signals), beyond[k])
                    .startValuesAboveLeast();
      }
      return play(
          k ->
              stepper.following(
                  planner.plan(Scenarios.of(rounds.get(k).signals), beyond[k]).actionValues(),
                  rounds.get(k).signals));
    }
    double[][] plan = new double[1][];
    return play(
        k -> {
          if (k % window == 0) {
            plan[0] = planOn(rounds.subList(k, k + (int) Math.min(window, rounds.size() - k)));
          }
          return stepper.following(plan[0], rounds.get(k).signals);
        });
  }

  /** With carry, a few passes let the values at the end settle. */
  private double[] planOn(List<Faced> window) {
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

  /** Between the grid's states, such a policy does what has most weight around it. */
  @Override
  public Benchmark of(List<Hindsight.Piece> pieces) {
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
    Stepper stepper = new Stepper(model, true);
    return play(
        k ->
            stepper.following(
                requireNonNull(byRound.floorEntry(k + 1L)).getValue(), rounds.get(k).signals));
  }

  @Override
  public Benchmark of(Rule rule) {
    return play(k -> (step, state) -> rule.action(step, state, rounds.get(k).signals));
  }

  private Benchmark play(IntFunction<Stepper.Policy> policies) {
    Stepper stepper = new Stepper(model, true);
    double[] position = Stepper.start(model);
    Charge total = Charge.ZERO;
    for (int k = 0; k < rounds.size(); k++) {
      Checkup.run();
      Faced round = rounds.get(k);
      Stepper.Policy policy = policies.apply(k);
      double[] from =
          round.start != null
              ? Stepper.position(model, round.start)
              : model.carry ? position : Stepper.start(model);
      Stepper.Walk walk = stepper.walk(policy, from, round.signals, round.round);
      Charge charge = new Charge(walk.loss(), walk.loss(), 0);
      listener.played(charge, () -> stepper.trace(policy, from, round.signals));
      total = total.plus(charge);
      position = walk.end();
    }
    return new Benchmark(Outcome.of(total), 0);
  }

  @Override
  public Optional<String> gridCaveat(double foresight, double atStake) {
    try {
      FormulaModel finer = source.finer(staysOnGrid());
      Grid states = finer.formulas().states;
      if (states.size() * finer.formulas().actions.size()
          == model.states.size() * model.actions.size()) {
        return Optional.empty();
      }
      List<Faced> same =
          rounds.stream()
              .map(
                  round ->
                      new Faced(
                          round.round,
                          round.signals,
                          round.start == null ? null : states.mass(model.states.mean(round.start))))
              .toList();
      double lost =
          new ScenarioHindsight(
                  finer, new ScenarioPlanner(finer.formulas()), same, RoundListener.NONE)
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
            stepper.following(
                planner.plan(Scenarios.of(signals), new double[0]).actionValues(), signals),
            model.states.start(),
            0,
            signals,
            null)
        .states()
        .stream()
        .allMatch(state -> model.states.indexOf(state) >= 0);
  }
}
