package dev.tack.projection;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/**
 * The least occupancy that each live pair keeps, so that a learner can come back to it.
 *
 * @param log the logarithm of the least occupancy
 * @param forgets whether a pair that falls below it is remembered at the floor, not at its own
 *     depth
 */
public record Floor(double[] log, boolean forgets) {
  /** Occupancies below this are not told apart. Every floor is at least as high. */
  static final double TINY = 1e-200;

  static Floor of(double[] least) {
    return new Floor(
        Arrays.stream(least).map(q -> StrictMath.log(Math.max(q, TINY))).toArray(), true);
  }

  static Floor none(int pairs) {
    return new Floor(Vectors.filled(pairs, StrictMath.log(TINY)), false);
  }
}
