package dev.tack.problem;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.formula.Rule;
import dev.tack.formula.Variable;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The states and actions of a model of formulas, which may be spelt in any way that means the same
 * numbers.
 */
class GridNaming extends Naming {
  private final FormulaModel source;
  final Formulas model;

  GridNaming(Mdp mdp, FormulaModel source) {
    super(mdp);
    this.source = source;
    model = source.formulas();
  }

  @Override
  int unlistedState(String field, String name) {
    return onGrid(model.states, field, name);
  }

  @Override
  int unlistedAction(String field, String name) {
    return onGrid(model.actions, field, name);
  }

  private static int onGrid(Grid grid, String field, String name) {
    int index = grid.indexOf(grid.parse(field, name));
    if (index < 0) {
      throw new InvalidInputException(
          String.format(
              "%s names %s, which lies between the points of the grid. The nearest is %s.",
              field,
              Words.quote(name),
              grid.name(grid.point(Vectors.argMax(grid.mass(grid.parse(field, name)))))));
    }
    return index;
  }

  /** A state between the declared ones is shared among them. */
  @Override
  void addTo(double[] mass, String state, double weight) {
    model.states.share(model.states.parse("start", state), weight, (x, share) -> mass[x] += share);
  }

  @Override
  String inStep(String state, @Nullable Integer step) {
    List<Variable> variables = model.states.variables();
    return step != null && variables.stream().anyMatch(variable -> variable.name().equals("step"))
        ? (variables.size() > 1 ? state + "," : "") + "step=" + step
        : state;
  }

  @Override
  Map<String, Double> values(int action) {
    return model.actions.byName(model.actions.point(action));
  }

  @Override
  public int stride() {
    return model.states.variables().isEmpty() ? 1 : model.states.stride(0);
  }

  @Override
  public boolean isRule(String text) {
    return Rule.isOne(text, source);
  }

  @Override
  public Rule rule(String text) {
    return Rule.parse(text, source);
  }
}
