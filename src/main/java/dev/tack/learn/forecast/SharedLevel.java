package dev.tack.learn.forecast;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Parts costs into the level that they share and what tells them apart. The level changes few
 * decisions, and its noise, trend or jumps would hide the rest. It is the mean of their middle
 * half. One penalty would move the mean of all, and where costs are 0 or 1 the median would leap
 * between those.
 */
public final class SharedLevel {
  private SharedLevel() {}

  /** From values step by step: each series less the level, and then the level, series by series. */
  public static double[] split(double[] values, int series) {
    int steps = values.length / series;
    double[] parts = new double[values.length + steps];
    for (int step = 0; step < steps; step++) {
      double level = level(Arrays.copyOfRange(values, step * series, (step + 1) * series));
      for (int i = 0; i < series; i++) {
        parts[i * steps + step] = values[step * series + i] - level;
      }
      parts[values.length + step] = level;
    }
    return parts;
  }

  private static double level(double[] values) {
    Arrays.sort(values);
    int outer = (values.length + 1) / 4;
    return StatUtils.mean(values, outer, values.length - 2 * outer);
  }

  /** Puts the level and the differences from it together again. */
  public static double[] join(double[] parts, int steps) {
    double[] values = new double[parts.length - steps];
    int series = values.length / steps;
    Arrays.setAll(
        values, j -> parts[j % series * steps + j / series] + parts[values.length + j / series]);
    return values;
  }
}
