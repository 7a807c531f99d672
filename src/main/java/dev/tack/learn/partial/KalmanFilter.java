package dev.tack.learn.partial;

import org.apache.commons.math3.util.FastMath;

/**
 * A Kalman filter for one cell's cost: a level, plus a disturbance that fades, plus noise. Its
 * variances are in units of the cell's own, and its state is a stretch of an array.
 *
 * @param lasts the rounds in which a disturbance fades by a factor of e
 * @param share the disturbance's share of the variance
 */
record KalmanFilter(double lasts, double share) {
  static final int SIZE = 6;

  private static final int LEVEL = 0;
  private static final int EXTRA = 1;
  private static final int LEVEL_VARIANCE = 2;
  private static final int COVARIANCE = 3;
  private static final int EXTRA_VARIANCE = 4;

  /** The sum of its squared errors, each over its expected size. */
  private static final int SQUARES = 5;

  /** A disturbance is worth finding if it lasts about this many rounds. Set by trial. */
  private static final double PATIENCE = 30;

  void start(double[] s, int at) {
    s[at + LEVEL_VARIANCE] = 1;
    s[at + EXTRA_VARIANCE] = share;
  }

  /** Lets some rounds pass. */
  void age(double[] s, int at, double rounds) {
    double keep = rounds == 0 ? 1 : FastMath.exp(-rounds / lasts);
    s[at + EXTRA] *= keep;
    s[at + COVARIANCE] *= keep;
    s[at + EXTRA_VARIANCE] += (1 - keep * keep) * (share - s[at + EXTRA_VARIANCE]);
  }

  /** The expected cost, if cells that were never seen are expected to cost so much. */
  double mean(double[] s, int at, double usual) {
    return s[at + LEVEL] + s[at + EXTRA] + unknown(s, at) * usual;
  }

  /** From 1 for a cell that was never seen, toward 0. */
  double unknown(double[] s, int at) {
    return s[at + LEVEL_VARIANCE] + s[at + COVARIANCE];
  }

  /** The variance of the next cost. */
  double spread(double[] s, int at) {
    return s[at + LEVEL_VARIANCE] + 2 * s[at + COVARIANCE] + s[at + EXTRA_VARIANCE] + 1 - share;
  }

  /** The variance of what lasts long enough to be worth finding. */
  double doubt(double[] s, int at) {
    double lasting = 1 / (1 + PATIENCE / lasts);
    return Math.max(
        0,
        s[at + LEVEL_VARIANCE]
            + lasting * (2 * s[at + COVARIANCE] + lasting * s[at + EXTRA_VARIANCE]));
  }

  double squares(double[] s, int at) {
    return s[at + SQUARES];
  }

  /** Takes a cost from so many rounds ago, which makes it noisier, and its squared error. */
  void see(double[] s, int at, double cost, double late, double square) {
    double spread = spread(s, at) + (late == 0 ? 0 : 2 * share * (1 - FastMath.exp(-late / lasts)));
    double surprise = cost - s[at + LEVEL] - s[at + EXTRA];
    double toLevel = unknown(s, at) / spread;
    double toExtra = (s[at + COVARIANCE] + s[at + EXTRA_VARIANCE]) / spread;
    s[at + LEVEL] += toLevel * surprise;
    s[at + EXTRA] += toExtra * surprise;
    s[at + LEVEL_VARIANCE] -= toLevel * toLevel * spread;
    s[at + COVARIANCE] -= toLevel * toExtra * spread;
    s[at + EXTRA_VARIANCE] -= toExtra * toExtra * spread;
    s[at + SQUARES] += square;
  }

  /**
   * Takes one cost as the level, which is then as sure as the mean of eight: a weaker belief would
   * be drawn to the usual cost. Its squared errors stay.
   */
  void restart(double[] s, int at, double cost) {
    s[at + LEVEL] = cost;
    s[at + EXTRA] = 0;
    s[at + LEVEL_VARIANCE] = share + (1 - share) / 8;
    s[at + COVARIANCE] = -share;
    s[at + EXTRA_VARIANCE] = share;
  }
}
