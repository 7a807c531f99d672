package dev.tack.engine;

import dev.tack.mdp.Mdp;

/**
 * The forms that a session's feedback has come in, which decide the columns of its history.
 *
 * @param bySteps whether any had a value for each step of the horizon
 */
public record FormsGiven(boolean signals, boolean losses, boolean bySteps, boolean times) {
  static FormsGiven of(double[] numbers) {
    return numbers.length == 0
        ? new FormsGiven(false, false, false, false)
        : new FormsGiven(numbers[0] > 0, numbers[1] > 0, numbers[2] > 0, numbers[3] > 0);
  }

  FormsGiven with(Input.Feedback feedback, Mdp mdp) {
    Costs costs = feedback.costs();
    boolean isSignals = costs.form() == Costs.Form.SIGNALS;
    int each = isSignals ? mdp.pricing().signals().size() : mdp.pairs();
    return new FormsGiven(
        signals || isSignals,
        losses || !isSignals,
        bySteps || costs.values().length > each,
        times || feedback.time() != null);
  }

  double[] toNumbers() {
    return new double[] {signals ? 1 : 0, losses ? 1 : 0, bySteps ? 1 : 0, times ? 1 : 0};
  }
}
