package dev.tack.learn.scenario;

import dev.tack.learn.forecast.NormalEquations;
import dev.tack.numeric.Vectors;

/** A weighted least-squares regression whose coefficients are drawn toward a prior. */
final class Ridge {
  private final NormalEquations equations;
  private final double[] sums;
  private final double[] output = new double[1];
  private double cases;

  Ridge(int inputs) {
    equations = new NormalEquations(inputs, 1);
    sums = new double[equations.size()];
  }

  /**
   * Adds a case, which counts as a share of one. Its scale is about one over the variance of its
   * error.
   */
  void add(double[] x, double y, double share, double scale) {
    output[0] = y;
    equations.add(sums, 0, x, 0, output, 0, share * scale);
    cases += share;
  }

  void add(Ridge other) {
    Vectors.addScaled(sums, 1, other.sums);
    cases += other.cases;
  }

  /** The coefficients, where the prior is worth so many cases of the usual size. */
  double[] solve(double[] prior, double worth) {
    return solve(prior, worth, 0, 0);
  }

  /**
   * The coefficients, where no input counts as smaller than a share of a given one. An input that
   * has hardly varied would else get any coefficient.
   */
  double[] solve(double[] prior, double worth, int measure, double share) {
    if (cases == 0 || prior.length == 0) {
      return prior;
    }
    double[] ridge = equations.ridge(sums, worth / cases);
    return equations.solve(
        sums, 0, Vectors.plusRepeated(ridge, new double[] {share * ridge[measure]}), prior);
  }
}
