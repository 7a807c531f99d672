package dev.tack.learn.clock;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Parameters;
import dev.tack.learn.control.Controller;
import dev.tack.mdp.SizeLimits;
import dev.tack.numeric.Memo;
import java.util.Arrays;

/** A model's controller under each set of values of its parameters. Threads may share it. */
public final class Controllers {
  private final FormulaModel source;
  private final Controller usual;
  private final Memo<Controller> others = new Memo<>(64);

  public Controllers(FormulaModel source) {
    this.source = source;
    usual = Controller.of(source.formulas());
  }

  public FormulaModel source() {
    return source;
  }

  /** The model as its text has it. */
  public Formulas model() {
    return usual.model();
  }

  /**
   * It refuses values that the model cannot take, and names them. See {@link Parameters} for their
   * form.
   */
  public Controller under(double[] values) {
    return Arrays.stream(values).allMatch(Double::isNaN)
        ? usual
        : others.get(
            values,
            () ->
                Parameters.blame(
                    model().parameters.byName(values),
                    () -> Controller.of(source.under(values, SizeLimits.NONE).formulas())));
  }
}
