package dev.tack.projection;

import java.util.stream.IntStream;

/**
 * The exponential function for the mirror step's inner loop. Unlike {@link Math#exp}, it gives the
 * same bits on every machine. It is good to two units in the last place for arguments in [−700,
 * 700].
 */
final class Exp {
  /** Callers keep arguments below this, which leaves room to sum the results. */
  static final double LARGEST = 600;

  private static final int BITS = 10;
  private static final int SIZE = 1 << BITS;
  private static final double STEPS_PER_UNIT = SIZE / StrictMath.log(2);

  /** ln 2 in two parts; the first has 32 bits, so its multiples are exact. */
  private static final double STEP_HIGH = 0x1.62e42feep-1 / SIZE;

  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / SIZE;

  /** Adding this leaves the nearest whole number in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long[] POWERS =
      IntStream.range(0, SIZE)
          .mapToLong(i -> Double.doubleToRawLongBits(StrictMath.pow(2, (double) i / SIZE)))
          .toArray();

  private Exp() {}

  /** The logarithm of a positive number to within 0.06, exact at powers of 2, and rising. */
  static double roughLog(double x) {
    return (double) (Double.doubleToRawLongBits(x) - 0x3ff0000000000000L)
        * (0.6931471805599453 * 0x1p-52);
  }

  /** Works in passes that are short enough for the compiler to vectorise. */
  static void of(double[] x, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = remainder(x[j]);
    }
    for (int j = 0; j < result.length; j++) {
      result[j] = series(result[j]);
    }
    for (int j = 0; j < result.length; j++) {
      double power = power(x[j]);
      result[j] = power + power * result[j];
    }
  }

  /** The exponential of the multiple of a step that is nearest to x. */
  private static double power(double x) {
    long bits = Double.doubleToRawLongBits(x * STEPS_PER_UNIT + ROUNDER);
    return Double.longBitsToDouble(POWERS[(int) bits & (POWERS.length - 1)] + (bits >> BITS << 52));
  }

  /** What x has beyond that multiple. */
  private static double remainder(double x) {
    double steps = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
    return x - steps * STEP_HIGH - steps * STEP_LOW;
  }

  /** exp r − 1. */
  private static double series(double r) {
    double square = r * r;
    return r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24));
  }
}
