package dev.tack.problem;

import dev.tack.formula.FormulaModel;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.round.Input;
import java.util.Map;

/**
 * The names of a model whose signals move the state. A round starts at one point, on the grid or
 * between.
 */
final class PointNaming extends GridNaming {
  PointNaming(Mdp mdp, FormulaModel source) {
    super(mdp, source);
  }

  @Override
  public double[] mass(Map<String, Double> start) {
    requireOne(start);
    return super.mass(start);
  }

  /** Where parameters may move the bounds, the round's player checks them. */
  @Override
  public Input.Context start(Map<String, Double> start) {
    String name = requireOne(start);
    double[] point =
        model.parameters.isEmpty()
            ? model.states.parse("start", name)
            : model.states.numbersIn("start", name);
    // The one state of a model without variables is an empty point, which would say nothing.
    return point.length == 0 ? super.start(start) : Input.Context.none().startingAt(point);
  }

  private static String requireOne(Map<String, Double> start) {
    if (start.size() > 1) {
      throw new InvalidInputException("With signals, start is one state.");
    }
    requireWhole(start.values().iterator().next(), true);
    return start.keySet().iterator().next();
  }

  @Override
  public Map<String, Double> startOf(Input.Context round) {
    return !round.hasStart()
        ? Map.of()
        : Map.of(
            model.states.name(
                round.point() != null ? round.point() : model.states.mean(round.startOver(mdp))),
            1.0);
  }
}
