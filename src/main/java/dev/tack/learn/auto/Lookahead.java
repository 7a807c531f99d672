package dev.tack.learn.auto;

import dev.tack.numeric.Vectors;

/**
 * How many steps a planner looks ahead in a large model. Among many states, some always look cheap
 * by chance, and a planner that sees them all travels for nothing. So it looks further the more
 * rounds its forecast rests on, and the more the forecast's range exceeds its errors.
 */
final class Lookahead {

  /** One step to move, and one to gain by it. */
  static final double LEAST_STEPS = 2;

  /** For each round that a forecast rests on. Set by trial on the large benchmark. */
  private static final double LEAST_STEPS_PER_ROUND = 0.25;

  /** Beyond a range of this many errors, the steps grow with its fourth power. Set by trial. */
  private static final double USUAL_RANGE = 2;

  private Lookahead() {}

  /** Judges a forecast that rests on so many rounds by the loss that came. It may be infinite. */
  static double steps(double[] forecast, double[] loss, double rounds) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : forecast) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    double clarity = 0;
    if (high > low) {
      // A shift of all losses changes no plan, so it is no error.
      double shift = (Vectors.sum(loss) - Vectors.sum(forecast)) / loss.length;
      double scale = USUAL_RANGE / (high - low);
      double squares = 0;
      for (int j = 0; j < loss.length; j++) {
        double error = (loss[j] - forecast[j] - shift) * scale;
        squares += error * error;
      }
      clarity = loss.length / squares;
    }
    return Math.max(
        LEAST_STEPS, rounds * LEAST_STEPS_PER_ROUND * (clarity > 1 ? clarity * clarity : 1));
  }
}
