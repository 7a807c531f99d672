package dev.tack.learn.scenario;

import org.apache.commons.math3.util.FastMath;

/** What lies above a lower bound, if a value is logistic around its forecast. */
final class LowerBounds {
  /** The logistic law's scale, for a mean absolute deviation of 1. */
  private static final double SCALE = 1 / (2 * FastMath.log(2));

  private LowerBounds() {}

  /**
   * The mean of the values above a bound. The spread is their mean absolute deviation, and above 0.
   */
  static double mean(double bound, double forecast, double spread) {
    double below = (forecast - bound) / (SCALE * spread);
    return below > 30
        ? forecast
        : bound
            + SCALE
                * spread
                * (below < -30
                    ? 1
                    : FastMath.log1p(FastMath.exp(below)) * (1 + FastMath.exp(-below)));
  }

  /**
   * One of the values above a bound. Successive numbers give values that are spread evenly over
   * their law.
   */
  static double draw(double bound, double forecast, double spread, int number) {
    double share = 0.02 + 0.96 * (Math.abs(number) * 0.6180339887498949 % 1);
    double below = (forecast - bound) / (SCALE * spread);
    if (below < -30) {
      return bound - SCALE * spread * FastMath.log(share);
    }
    double tail = share / (1 + FastMath.exp(-below));
    return forecast + SCALE * spread * FastMath.log((1 - tail) / tail);
  }
}
