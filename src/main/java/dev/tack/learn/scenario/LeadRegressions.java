package dev.tack.learn.scenario;

import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A regression's coefficients for a few leads. Those of the leads between are interpolated, and
 * those beyond the last are its own.
 */
record LeadRegressions(int[] leads, double[][] coefficients) {
  /** 0, 1, and then the powers of a factor up to a limit. */
  static int[] leadsUpTo(int most, int factor) {
    return IntStream.concat(
            IntStream.of(0), IntStream.iterate(1, lead -> lead <= most, lead -> lead * factor))
        .toArray();
  }

  double[] at(int lead) {
    int found = Arrays.binarySearch(leads, lead);
    if (found >= 0 || -found > leads.length) {
      return coefficients[found >= 0 ? found : leads.length - 1];
    }
    int above = -found - 1;
    double share = (double) (lead - leads[above - 1]) / (leads[above] - leads[above - 1]);
    return Vectors.mix(
        new double[] {1 - share, share},
        new double[][] {coefficients[above - 1], coefficients[above]},
        coefficients[0].length);
  }
}
