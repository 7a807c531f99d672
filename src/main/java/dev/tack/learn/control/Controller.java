package dev.tack.learn.control;

import dev.tack.formula.Formulas;
import dev.tack.round.Scenarios;
import java.util.function.Function;

/**
 * Decides one step of a model on a clock, by planning the coming ones on scenarios. Nothing is
 * carried from one plan to the next. Threads may share it.
 */
public interface Controller {
  /**
   * What to do now.
   *
   * @param allowed false if {@code allow} leaves no action, so that this one is the best of those
   *     that it rules out
   * @param later what is planned for each step, this one first
   */
  record Choice(double[] action, boolean allowed, Stepper.Policy later) {}

  static Controller of(Formulas model) {
    return model.hasGrid ? new GridController(model) : new RowController(model);
  }

  Formulas model();

  /** How many steps each of the scenarios that it wants should have, the longest first. */
  int[] reaches();

  /** About the cases that one plan works out. */
  long cost();

  /**
   * Does the work that needs no state. What it returns serves one thread.
   *
   * @param expected the scenarios' mean
   */
  Function<double[], Choice> prepare(Scenarios scenarios, double[] expected);
}
