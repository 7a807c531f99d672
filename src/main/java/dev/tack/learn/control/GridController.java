package dev.tack.learn.control;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.Cadence;
import dev.tack.formula.Formulas;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Plans by backward induction on the model's grid, and takes the first step from the true state.
 */
final class GridController implements Controller {
  /** The cases of one plan, if that leaves each step a few scenarios. They take about 3 ms. */
  private static final int CASES = 170_000;

  private static final int MOST_SCENARIOS = 48;
  private static final int LEAST_SCENARIOS = 4;

  /** The first step has at least so many scenarios, which it needs for the odds of a shortfall. */
  private static final int LEAST_AT_FIRST = 24;

  private final Formulas model;
  private final ScenarioPlanner planner;
  private final int[] reaches;

  GridController(Formulas model) {
    this.model = model;
    planner = new ScenarioPlanner(model);
    Cadence cadence = requireNonNull(model.cadence);
    int steps = cadence.ahead() > 0 ? cadence.ahead() : cadence.usualAhead();
    // The number of scenarios halves each time the lead grows fourfold.
    double[] shares =
        IntStream.range(0, steps).mapToDouble(lead -> 1 / Math.sqrt(lead + 1)).toArray();
    double first = (double) CASES / cases() / Vectors.sum(shares);
    int[] counts =
        IntStream.range(0, steps)
            .map(
                lead ->
                    (int)
                        Math.max(
                            lead == 0 ? LEAST_AT_FIRST : LEAST_SCENARIOS,
                            Math.min(MOST_SCENARIOS, first * shares[lead])))
            .toArray();
    reaches =
        IntStream.range(0, counts[0])
            .map(k -> (int) Arrays.stream(counts).filter(count -> count > k).count())
            .toArray();
  }

  private int cases() {
    return model.states.size() * model.actions.size() * model.draws.size();
  }

  @Override
  public Formulas model() {
    return model;
  }

  @Override
  public int[] reaches() {
    return reaches;
  }

  @Override
  public long cost() {
    return (long) cases() * Arrays.stream(reaches).sum();
  }

  @Override
  public Function<double[], Choice> prepare(Scenarios scenarios, double[] expected) {
    return planner
        .fromAnyState(scenarios)
        .andThen(
            start -> {
              double[] first = model.actions.point(start.action());
              Supplier<Stepper.Policy> later =
                  new Lazy<>(
                      () -> new Stepper(model, false).following(start.actionValues(), expected));
              return new Choice(
                  first,
                  start.allowed(),
                  (step, state) -> step == 0 ? first : later.get().action(step, state));
            });
  }
}
