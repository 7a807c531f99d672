package dev.tack.strategy;

import dev.tack.learner.Expert;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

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

  public Expert describe(double weight) {
    boolean capped = cap < Polytope.NO_CAP;
    String name =
        "mirror descent, step "
            + brief(stepSize)
            + (capped ? ", cap " + brief(cap) : "")
            + (hinted ? ", with hint" : "");
    return new Expert(name, weight, stepSize, capped ? cap : null);
  }

  private static String brief(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** What a learner with such a step does, in plain words. */
  public static String explain(@Nullable Double stepSize) {
    String pace =
        stepSize == null
            ? ""
            : stepSize >= 1 ? " quickly" : stepSize > 0.1 ? " steadily" : " slowly";
    return "Spreads its choices, and shifts them"
        + pace
        + " toward what was cheap. Hard to exploit.";
  }
}
