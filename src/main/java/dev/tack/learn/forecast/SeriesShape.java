package dev.tack.learn.forecast;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/** A vector of series that each have a value for every step of a round, series after series. */
public record SeriesShape(int series, int steps) {
  public int size() {
    return series * steps;
  }

  /** Each series' mean over its steps. */
  double[] levels(double[] values) {
    if (steps == 1) {
      return values;
    }
    double[] levels = new double[series];
    for (int e = 0; e < values.length; e++) {
      levels[e / steps] += values[e];
    }
    return Vectors.over(levels, steps);
  }

  /**
   * Brings series into this shape. Their steps are averaged into one, or their one step is
   * repeated.
   */
  double[] from(double[] values) {
    if (values.length >= size()) {
      return values.length == size()
          ? values
          : new SeriesShape(series, values.length / series).levels(values);
    }
    double[] repeated = new double[size()];
    Arrays.setAll(repeated, e -> values[e / steps]);
    return repeated;
  }
}
