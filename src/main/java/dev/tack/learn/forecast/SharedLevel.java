package dev.tack.learn.forecast;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Parts costs into the level that they share and what tells them apart. The level changes few
 * decisions, and its noise, trend or jumps would hide the rest. It is the median, so that one
 * penalty does not move it.
 */
public final class SharedLevel {
  private SharedLevel() {}

  /** From values step by step: each series less the level, and then the level, series by series. */
  public static double[] split(double[] values, int series) {
    int steps = values.length / series;
    double[] parts = new double[values.length + steps];
    for (int step = 0; step < steps; step++) {
      double level = new Median().evaluate(values, step * series, series);
      for (int i = 0; i < series; i++) {
        parts[i * steps + step] = values[step * series + i] - level;
      }
      parts[values.length + step] = level;
    }
    return parts;
  }

  /** The way back. */
  public static double[] join(double[] parts, int steps) {
    double[] values = new double[parts.length - steps];
    int series = values.length / steps;
    Arrays.setAll(
        values, j -> parts[j % series * steps + j / series] + parts[values.length + j / series]);
    return values;
  }
}
