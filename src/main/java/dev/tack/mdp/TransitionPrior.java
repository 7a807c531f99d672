package dev.tack.mdp;

import dev.tack.numeric.Vectors;
import java.util.stream.IntStream;

/**
 * How far the rows of an MDP are believed, where its transitions are learnt. A pair of which
 * nothing is known has no outcomes in the {@link Mdp}.
 *
 * @param worth how many observations each pair's rows count as; {@link #CERTAIN} where they are
 *     facts
 * @param outcomeLoss each outcome's own loss; empty where only pairs have losses
 */
public record TransitionPrior(double[] worth, double[] outcomeLoss) {
  public static final double CERTAIN = Double.MAX_VALUE;

  /** Beyond this, one more observation would be lost in rounding. */
  private static final double MOST_WORTH = 1e15;

  /** A prior with one certainty for all pairs. */
  public static TransitionPrior of(Mdp mdp, double certainty) {
    return new TransitionPrior(Vectors.filled(mdp.pairs(), certainty), new double[0]);
  }

  /** Refuses a number of observations that cannot be. */
  public static double requireWorth(String field, double value) {
    if (!(value > 0 && value <= MOST_WORTH)) {
      throw new InvalidInputException(
          field
              + " is "
              + Words.number(value)
              + ". It is a number of observations, above 0 and at most 1e15. Where nothing is"
              + " known, leave next out.");
    }
    return value;
  }

  public boolean isCertain(int pair) {
    return worth[pair] == CERTAIN;
  }

  /** Whether stored arrays go with an MDP. */
  public boolean fits(Mdp mdp) {
    return worth.length == mdp.pairs()
        && (outcomeLoss.length == 0 || outcomeLoss.length == mdp.next().length)
        && IntStream.range(0, worth.length)
            .allMatch(
                j ->
                    mdp.hasOutcomes(j)
                        ? isCertain(j)
                            || (worth[j] > 0 && worth[j] <= MOST_WORTH * mdp.next().length)
                        : worth[j] == 0);
  }

  /**
   * What the rows say that a step costs: the row's own loss, or else its pair's; 0 if they have
   * none.
   */
  public double loss(Mdp mdp, int step, int pair, int next) {
    for (int e = mdp.firstOutcome()[pair];
        outcomeLoss.length > 0 && e < mdp.firstOutcome()[pair + 1];
        e++) {
      if (mdp.next()[e] == next) {
        return outcomeLoss[e];
      }
    }
    double[] base = mdp.baseLoss();
    return base == null ? 0 : base[(step * mdp.pairs() + pair) % base.length];
  }
}
