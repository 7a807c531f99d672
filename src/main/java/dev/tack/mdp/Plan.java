package dev.tack.mdp;

import dev.tack.numeric.Vectors;

/**
 * A deterministic policy on the live model.
 *
 * @param choice the live pair that each live state takes
 * @param occupancy how often it takes each live pair
 */
public record Plan(int[] choice, double[] occupancy) {
  /** Beyond this many steps, the probability of ending an episode has underflowed. */
  static final double LONGEST = 1e280;

  /** Returns the plan, unless its episodes are too long to compute with. */
  public Plan requireFinite() {
    if (!(Vectors.sum(occupancy) < LONGEST)) {
      throw new NotConvergedException(
          "The best policy's episodes take more than 1e280 steps. Give its loops a small loss, or"
              + " the MDP a discount.");
    }
    return this;
  }

  /** Its expected loss; for infinite horizon, that of a step in the long run. */
  public double cost(double[] loss) {
    double sum = 0;
    for (int pair : choice) {
      sum += occupancy[pair] * loss[pair];
    }
    return sum;
  }
}
