package dev.tack.learn.strategy;

import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The parameters of one online mirror-descent learner.
 *
 * @param stepSize η
 * @param correction the factor c of the correction a = cη(ℓ − m)²
 * @param hinted whether it takes the hint; otherwise m = 0
 */
public record BaseLearner(double stepSize, double cap, double correction, boolean hinted) {
  public static BaseLearner plain(double stepSize, double cap) {
    return new BaseLearner(stepSize, cap, 0, false);
  }

  /** η(ℓ + a). */
  double[] gradient(double[] loss, double[] hint) {
    if (correction == 0) {
      return Vectors.times(stepSize, loss);
    }
    double[] gradient = new double[loss.length];
    for (int j = 0; j < loss.length; j++) {
      double surprise = hinted ? loss[j] - hint[j] : loss[j];
      gradient[j] = stepSize * (loss[j] + correction * stepSize * surprise * surprise);
    }
    return gradient;
  }

  /** How it is shown to users. */
  public Report.Member describe(String id, boolean joined) {
    boolean capped = cap < Polytope.NO_CAP;
    String name =
        "mirror descent, step "
            + brief(stepSize)
            + (capped ? ", cap " + brief(cap) : "")
            + (hinted ? ", with hint" : "");
    String pace = stepSize >= 1 ? "quickly" : stepSize > 0.1 ? "steadily" : "slowly";
    return new Report.Member(
        id,
        name,
        "Spreads its choices, and shifts them " + pace + " toward what was cheap. Hard to exploit.",
        stepSize,
        capped ? cap : null,
        joined);
  }

  private static String brief(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
