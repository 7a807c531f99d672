package dev.tack.learn.paper;

import org.jspecify.annotations.Nullable;

/**
 * What the paper's algorithms go by.
 *
 * @param plannedRounds K
 * @param theory whether the parameters are the theorems', and not those of the authors' figures
 * @param shift what is taken off a loss before it is divided by the unit
 * @param samples whether one base learner is drawn for each episode, from the seed
 */
public record PaperSettings(
    int plannedRounds,
    boolean theory,
    double shift,
    double unit,
    @Nullable Double mixingTime,
    @Nullable Double diameter,
    double minLoss,
    boolean samples,
    long seed) {
  /** A loss scaled to at most 1 in size. */
  public double[] scale(double[] loss) {
    double[] scaled = new double[loss.length];
    for (int j = 0; j < loss.length; j++) {
      scaled[j] = (loss[j] - shift) / unit;
    }
    return scaled;
  }
}
