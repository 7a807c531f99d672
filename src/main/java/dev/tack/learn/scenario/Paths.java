package dev.tack.learn.scenario;

import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How one signal may go from the present step on.
 *
 * @param mean the forecast for each step
 * @param scenarios equally likely ways, each as long as the mean
 */
record Paths(double[] mean, double[][] scenarios) {
  /** What is taken for the spread of a forecast that has no errors yet, as a share of its size. */
  private static final double FIRST_SPREAD = 0.4;

  /** Scenarios that lie evenly around a forecast. */
  static Paths around(double[] mean, int count) {
    return new Paths(
        mean,
        IntStream.range(0, count)
            .mapToObj(k -> Vectors.times(1 + FIRST_SPREAD * (2 * k + 1 - count) / count, mean))
            .toArray(double[][]::new));
  }

  /** These paths with known values laid over them. Those have NaN for the rest. */
  Paths given(double[] known) {
    return Arrays.stream(known).allMatch(Double::isNaN)
        ? this
        : new Paths(
            Vectors.withoutGaps(known, mean),
            Arrays.stream(scenarios)
                .map(one -> Vectors.withoutGaps(known, one))
                .toArray(double[][]::new));
  }
}
