package dev.tack.learn.forecast;

/**
 * Draws large deviations in, so that a spike does not rule means and regressions. It does the job
 * of asinh in Uniejewski, Weron and Ziel (2018), at the cost of a square root. Deviations are in
 * units of their usual size.
 */
public final class SpikeDamping {

  /** Deviations up to this size stay as they are. Gaussian noise seldom exceeds it. */
  private static final double KNEE = 3;

  /** Deviations beyond this size count as this size. Set by trial. */
  static final double WILD = 128;

  private SpikeDamping() {}

  public static double in(double deviation) {
    double size = Math.abs(deviation);
    return size <= KNEE
        ? deviation
        : Math.copySign(2 * Math.sqrt(KNEE * Math.min(size, WILD)) - KNEE, deviation);
  }

  static double out(double squashed) {
    double size = Math.abs(squashed);
    return size <= KNEE
        ? squashed
        : Math.copySign(Math.min(WILD, (size + KNEE) * (size + KNEE) / (4 * KNEE)), squashed);
  }
}
