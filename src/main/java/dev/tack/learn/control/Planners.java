package dev.tack.learn.control;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.mdp.SizeLimits;
import dev.tack.numeric.Memo;

/** A model's planner under each set of values of its parameters. Threads may share it. */
public final class Planners {
  private final FormulaModel model;
  private final ScenarioPlanner usual;
  private final Memo<ScenarioPlanner> others = new Memo<>(16);

  public Planners(FormulaModel model) {
    this.model = model;
    usual = new ScenarioPlanner(model.formulas());
  }

  /**
   * It refuses values under which the model is too large. See {@link Parameters} for their form.
   */
  public ScenarioPlanner under(double[] values) {
    return values.length == 0
        ? usual
        : others.get(
            values, () -> new ScenarioPlanner(model.under(values, SizeLimits.NONE).formulas()));
  }

  /** The model as its text has it. */
  public Formulas model() {
    return usual.model;
  }
}
