package dev.tack.problem;

import dev.tack.formula.FormulaModel;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.TransitionPrior;
import dev.tack.projection.Polytope;
import org.jspecify.annotations.Nullable;

/**
 * A model as its user gave it.
 *
 * @param mdp its table; for a model with signals that move the state, only its names and sizes
 * @param formulas those that the table was made from, if any
 * @param prior how far the table is believed, if its transitions are learnt
 */
public record Definition(
    Mdp mdp, @Nullable FormulaModel formulas, @Nullable TransitionPrior prior) {
  public static Definition of(String source, SizeLimits limits) {
    FormulaModel model = FormulaModel.parse(source, limits);
    Mdp mdp = model.declare(limits);
    Double certainty = model.formulas().certainty;
    return new Definition(
        mdp, model, certainty == null ? null : TransitionPrior.of(mdp, certainty));
  }

  public static Definition of(MdpBuilder rows) {
    MdpBuilder.Built built = rows.buildWithPrior();
    return new Definition(built.mdp(), null, built.prior());
  }

  /** Whether signals move its state, which may then lie between the declared ones. */
  public boolean hasScenarios() {
    return formulas != null && !formulas.signals().isEmpty();
  }

  /** Its MDP, for one who needs the transitions. */
  public Mdp table() {
    if (hasScenarios()) {
      throw new InvalidInputException(
          "The signals move this model's state, so it has no fixed transitions. Its formulas are in"
              + " its source.");
    }
    return mdp;
  }

  /** Whether its transitions are learnt. */
  public boolean isLearnt() {
    return prior != null;
  }

  /** Analyses it, as the kind of model that it is. */
  public DecisionProblem analyse(SizeLimits limits) {
    if (isLearnt()) {
      return new LearntProblem(this, limits);
    }
    return hasScenarios()
        ? new ScenarioProblem(this)
        : new TabularProblem(new Polytope(Model.of(mdp, limits), limits.allocating()), formulas);
  }
}
