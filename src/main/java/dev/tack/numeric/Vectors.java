package dev.tack.numeric;

import java.util.Arrays;

/** Operations on dense vectors. Sums run in a fixed order, so they repeat bit for bit. */
public final class Vectors {
  private Vectors() {}

  /**
   * The product over the length of the first. Two running sums halve the wait for each addition.
   */
  public static double dot(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return i < a.length ? even + odd + a[i] * b[i] : even + odd;
  }

  public static double sum(double[] a) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < a.length; i += 2) {
      even += a[i];
      odd += a[i + 1];
    }
    return i < a.length ? even + odd + a[i] : even + odd;
  }

  /** The largest magnitude; NaN if any entry is. */
  public static double maxAbs(double[] a) {
    double most = 0;
    for (double value : a) {
      most = Math.max(most, Math.abs(value));
    }
    return most;
  }

  /** The least magnitude that is not zero; infinity if there is none. */
  public static double minAbsAboveZero(double[] a) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : a) {
      double size = Math.abs(value);
      least = size < least && size > 0 ? size : least;
    }
    return least;
  }

  /** The L1 distance. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs(a[i] - b[i]);
    }
    return sum;
  }

  /** Adds {@code factor · x} to {@code y} in place. */
  public static void addScaled(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  public static double[] times(double factor, double[] a) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = factor * a[i];
    }
    return result;
  }

  public static double[] over(double[] a, double divisor) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] / divisor;
    }
    return result;
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** The vector over and over, up to a length; the vector itself if it is that long already. */
  public static double[] repeat(double[] a, int length) {
    if (a.length >= length) {
      return a;
    }
    double[] result = new double[length];
    for (int at = 0; at < length; at += a.length) {
      System.arraycopy(a, 0, result, at, a.length);
    }
    return result;
  }

  /**
   * A table with rows so long, column by column. It is the table itself if it has one row or
   * column.
   */
  public static double[] transposed(double[] table, int width) {
    if (width <= 1 || width == table.length) {
      return table;
    }
    int height = table.length / width;
    double[] turned = new double[table.length];
    Arrays.setAll(turned, i -> table[i % height * width + i / height]);
    return turned;
  }

  /** The sum of two vectors, of which the shorter is repeated. */
  public static double[] plusRepeated(double[] a, double[] b) {
    double[] sum = repeat(a, b.length).clone();
    addScaled(sum, 1, repeat(b, a.length));
    return sum;
  }

  /** The weighted sum of the rows. A row of weight zero is not read. */
  public static double[] mix(double[] weights, double[][] rows, int length) {
    double[] result = new double[length];
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        addScaled(result, weights[i], rows[i]);
      }
    }
    return result;
  }

  /** The index in [from, to) that a uniform number in [0, 1) picks, by weights that sum to 1. */
  public static int pick(double[] weights, int from, int to, double uniform) {
    int picked = from;
    double left = uniform;
    for (int i = from; i < to && left >= 0; i++) {
      if (weights[i] > 0) {
        picked = i;
        left -= weights[i];
      }
    }
    return picked;
  }

  /** The index of the first largest entry; NaN counts as smallest. */
  public static int argMax(double[] a) {
    int best = 0;
    for (int i = 1; i < a.length; i++) {
      if (a[i] > a[best] || Double.isNaN(a[best])) {
        best = i;
      }
    }
    return best;
  }

  /** A vector with another's entries in place of its NaNs. The shorter is repeated. */
  public static double[] withoutGaps(double[] a, double[] other) {
    double[] whole = repeat(a, other.length).clone();
    Arrays.setAll(whole, j -> Double.isNaN(whole[j]) ? other[j % other.length] : whole[j]);
    return whole;
  }

  /** 1 at one place, and 0 at all others. */
  public static double[] unit(int length, int place) {
    double[] unit = new double[length];
    unit[place] = 1;
    return unit;
  }
}
