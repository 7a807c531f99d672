package dev.tack.learn.signals;

import dev.tack.formula.Formulas;
import dev.tack.learn.control.ScenarioPlanner;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.engine.PlayerView;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Report;
import dev.tack.round.Trace;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link ScenarioPlayer} shows of its open round.
 *
 * @param plan its action values
 * @param known the signals that are certain, with NaN for the others; empty if none is
 * @param expected the signals that it expects
 * @param position where the round starts
 */
public record ScenarioView(
    ScenarioPlanner planner,
    SignalRules rules,
    double[] plan,
    double[] known,
    double[] expected,
    double[] position,
    double[] weights,
    Report report,
    List<String> lacking,
    Memory memory)
    implements PlayerView {
  /** Under the round's parameters. */
  public Formulas model() {
    return planner.model;
  }

  @Override
  public double[] policy() {
    return planner.policy(plan, expected);
  }

  @Override
  public double[] origin() {
    return Stepper.mass(model(), position);
  }

  /** On the signals that it expects. */
  @Override
  public double[] visits(int step) {
    return Stepper.mass(model(), positionAt(step));
  }

  private double[] positionAt(int step) {
    Stepper stepper = new Stepper(model(), false);
    return stepper.walkFor(stepper.following(plan, expected), position, expected, step).end();
  }

  @Override
  public double wouldLose(Costs costs) {
    Stepper stepper = new Stepper(model(), true);
    double[] signals = rules.bySteps(costs);
    return stepper.walk(stepper.following(plan, signals), position, signals).loss();
  }

  @Override
  public double[] estimate() {
    return new double[0];
  }

  @Override
  public double[] sightings() {
    return new double[0];
  }

  /** What the policy does on the signals that came. Chance is what is likeliest. */
  public Trace trace(Costs costs) {
    Stepper stepper = new Stepper(model(), false);
    double[] signals = rules.bySteps(costs);
    return stepper.trace(stepper.following(plan, signals), position, signals);
  }

  /** The action's number on the grid. It refuses a goal. */
  public int action(int step, double[] state) {
    Stepper stepper = new Stepper(model(), true);
    if (stepper.isGoal(state)) {
      throw new InvalidInputException(
          "State " + model().states.name(state) + " is a goal, where the episode is over.");
    }
    return stepper.best(
        plan,
        step,
        state,
        known.length > 0 || model().allow.isNumber()
            ? known
            : Vectors.filled(expected.length, Double.NaN));
  }

  /**
   * The way on the signals that are expected. Chance is drawn with uniform numbers, or without them
   * is what is likeliest.
   *
   * @param state null for where the policy is expected to be in that step
   */
  public Stepper.Path way(int step, double @Nullable [] state, @Nullable DoubleSupplier uniform) {
    Stepper stepper = new Stepper(model(), false);
    double[] from = state != null ? state : stepper.pick(positionAt(step), uniform);
    return stepper.path(stepper.following(plan, expected), from, step, expected, uniform);
  }
}
