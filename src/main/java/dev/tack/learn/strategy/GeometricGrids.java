package dev.tack.learn.strategy;

import java.util.List;
import java.util.stream.Stream;

/** Geometric grids of step sizes and caps. */
public final class GeometricGrids {
  private GeometricGrids() {}

  /** So many values, and at least one, each {@code factor} times the last. */
  public static List<Double> of(double first, double factor, int count) {
    return Stream.iterate(first, value -> value * factor).limit(Math.max(1, count)).toList();
  }

  /** From {@code first} up to the first value that is at least {@code last}. */
  public static List<Double> upTo(double first, double factor, double last) {
    int count = 1;
    for (double value = first; value < last; value *= factor) {
      count++;
    }
    return of(first, factor, count);
  }

  /** ⌈log₂ x⌉, exactly. */
  public static int ceilLog2(double x) {
    return Math.getExponent(Math.nextDown(x)) + 1;
  }
}
