package dev.tack.problem;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Grid;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.signals.ScenarioView;
import dev.tack.round.Costs;
import dev.tack.round.Trace;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Acts from any state within a model's bounds, on a plan over scenarios. */
record ScenarioActor(Naming naming, ScenarioView round) implements Actor {
  @Override
  public Choice action(String state, @Nullable Integer step, DoubleSupplier dice) {
    Grid actions = round.model().actions;
    double[] action =
        actions.point(
            round.action(
                naming.policyStep(step), round.model().states.parse("The parameter state", state)));
    return new Choice(actions.name(action), 1, actions.byName(action));
  }

  @Override
  public Way way(
      @Nullable String start,
      @Nullable Integer step,
      @Nullable Integer limit,
      @Nullable DoubleSupplier dice) {
    Grid states = round.model().states;
    Stepper.Path path =
        round.way(
            step == null ? 0 : naming.step("The parameter step", step),
            start == null ? null : states.parse("start", start),
            dice);
    int count = Math.min(path.actions().size(), requireNonNullElse(limit, Integer.MAX_VALUE));
    return new Way(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Move(
                        states.name(path.states().get(i)),
                        round.model().actions.name(path.actions().get(i)),
                        1))
            .toList(),
        states.name(path.states().get(count)),
        count == path.actions().size());
  }

  @Override
  public Trace trace(Costs costs) {
    return round.trace(costs);
  }
}
