package dev.tack.round;

import dev.tack.mdp.Mdp;
import java.util.Arrays;

/**
 * The forms that a session's feedback has come in, which decide the columns of its history.
 *
 * @param bySteps whether any had a value for each step of the horizon
 * @param walked whether any was a list of what was observed
 * @param longestWalk the most numbers in such a list, rounded up to a power of two
 */
public record FeedbackForms(
    boolean signals,
    boolean losses,
    boolean bySteps,
    boolean times,
    boolean walked,
    int longestWalk) {
  public static FeedbackForms of(double[] given) {
    double[] numbers = Arrays.copyOf(given, 6);
    return new FeedbackForms(
        numbers[0] > 0,
        numbers[1] > 0,
        numbers[2] > 0,
        numbers[3] > 0,
        numbers[4] > 0,
        (int) numbers[5]);
  }

  public FeedbackForms with(Input.Feedback feedback, Mdp mdp) {
    Costs costs = feedback.costs();
    boolean isSignals = costs instanceof Costs.Signals;
    boolean observed = costs instanceof Costs.Observed;
    int each = isSignals ? mdp.pricing().signals().size() : mdp.pairs();
    return new FeedbackForms(
        signals || isSignals,
        losses || !isSignals,
        bySteps || (observed ? mdp.steps() > 1 : costs.values().length > each),
        times || feedback.time() != null,
        walked || observed,
        Math.max(
            longestWalk,
            costs instanceof Costs.Observed walk
                ? (walk.hasMoves() ? 8 : 4) * Integer.highestOneBit(costs.values().length)
                : 0));
  }

  public double[] toNumbers() {
    return new double[] {
      signals ? 1 : 0, losses ? 1 : 0, bySteps ? 1 : 0, times ? 1 : 0, walked ? 1 : 0, longestWalk
    };
  }
}
