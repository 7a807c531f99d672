package dev.tack.problem;

import dev.tack.formula.FormulaModel;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.SizeLimits;
import dev.tack.projection.Polytope;
import org.jspecify.annotations.Nullable;

/**
 * A model as its user gave it.
 *
 * @param mdp its table; for a model with signals that move the state, only its names and sizes
 * @param formulas those that the table was made from, if any
 */
public record Definition(Mdp mdp, @Nullable FormulaModel formulas) {
  public static Definition of(String source, SizeLimits limits) {
    FormulaModel model = FormulaModel.parse(source, limits);
    return new Definition(model.declare(limits), model);
  }

  /** Whether signals move its state, which may then lie between the declared ones. */
  public boolean hasScenarios() {
    return formulas != null && !formulas.signals().isEmpty();
  }

  /** Analyses it, as the kind of model that it is. */
  public DecisionProblem analyse(SizeLimits limits) {
    return hasScenarios()
        ? new ScenarioProblem(this)
        : new TabularProblem(new Polytope(Model.of(mdp, limits), limits.allocating()), formulas);
  }
}
