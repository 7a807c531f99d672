package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Finds the length of a season from the variogram: the mean distance between rounds that lie a lag
 * apart. It dips at a period, as in de Cheveigné and Kawahara's YIN (2002). A long vector is first
 * folded into a few sums.
 */
final class PeriodFinder {

  /** A year of days, and a week to spare. */
  private static final int LONGEST = 372;

  private static final int LAGS = LONGEST * 3 / 2;

  /** A long vector is folded into so many sums, which bounds the cost of a round. */
  private static final int SUMS = 6;

  /** How many pairs of rounds a distance is the mean of: two of the longest lags and more. */
  private static final double SPAN = 2048;

  /** A distance counts for at most this many usual ones, so that a spike makes no dip. */
  private static final double FARTHEST = 4;

  private static final int ROUNDS_PER_SEARCH = 8;

  /**
   * A dip must be this many standard errors deep, and this share of the distance. Among 372
   * candidates, chance reaches 4.5 about once in a thousand searches.
   */
  private static final double SIGNIFICANT = 4.5;

  private static final double SHALLOWEST = 0.005;

  /** A period with this share of the best one's evidence is as good. Set by trial. */
  private static final double NEARLY = 0.9;

  /**
   * A smooth season's dip is flat. One within 2% of a clock's or calendar's period is taken as
   * that.
   */
  private static final int[] USUAL = {48, 52, 96, 144, 168, 288, 336, 365};

  /** A ring of past rounds, each its number and its sums. */
  private final Slot ring;

  private final Slot distance;
  private final Slot pairs;
  private final Slot scale;
  private final Slot noise;
  private final Slot count;
  private final Slot period;

  PeriodFinder(StateStore state) {
    ring = state.slot("ring");
    distance = state.slot("distance");
    pairs = state.slot("pairs");
    scale = state.slot("scale");
    noise = state.slot("noise");
    count = state.slot("count");
    period = state.slot("period");
  }

  /** 0 if there is none. */
  int period() {
    return (int) period.scalar();
  }

  void clear() {
    Stream.of(ring, distance, pairs, scale, noise, count, period).forEach(Slot::clear);
  }

  /** Takes a round's values, and the mean that they vary about. */
  void add(long round, double[] values, double[] base) {
    count.set(count.scalar() + 1);
    double[] sums = fold(values);
    double[] usual = fold(base);
    double[] units = Arrays.copyOf(scale.get(), sums.length);
    for (int i = 0; i < sums.length; i++) {
      double gap = Math.abs(sums[i] - usual[i]);
      units[i] =
          units[i] == 0
              ? gap
              : units[i] + (Math.min(gap, 8 * units[i]) - units[i]) / Math.min(count.scalar(), 256);
    }
    scale.set(units);
    compare(round, sums, units);
    int width = sums.length + 1;
    int at = (int) (round % LAGS) * width;
    double[] next = Arrays.copyOf(ring.get(), Math.max(ring.get().length, at + width));
    next[at] = (double) round;
    System.arraycopy(sums, 0, next, at + 1, sums.length);
    ring.set(next);
    if (count.scalar() % ROUNDS_PER_SEARCH == 0) {
      period.set(search());
    }
  }

  /** The plain sum, and sums with scattered signs. */
  private static double[] fold(double[] values) {
    if (values.length <= SUMS) {
      return values;
    }
    double[] sums = new double[SUMS];
    for (int e = 0, part = 1; e < values.length; e++, part = part == SUMS - 1 ? 1 : part + 1) {
      sums[0] += values[e];
      sums[part] += (1 | (e * 0x9E3779B9) >> 31) * values[e];
    }
    return sums;
  }

  private void compare(long round, double[] sums, double[] units) {
    int lags = (int) Math.min(LAGS, round);
    double[] mean = Arrays.copyOf(distance.get(), Math.max(distance.get().length, lags));
    double[] counts = Arrays.copyOf(pairs.get(), mean.length);
    double[] past = ring.get();
    double[] inverse =
        Arrays.stream(units).map(unit -> unit < Double.MIN_NORMAL ? 0 : 1 / unit).toArray();
    double squares = 0;
    int compared = 0;
    for (int lag = 1, place = (int) (round % LAGS); lag < lags; lag++) {
      place = place == 0 ? LAGS - 1 : place - 1;
      int at = place * (sums.length + 1);
      if (at < past.length && past[at] == round - lag) {
        double apart = 0;
        for (int i = 0; i < sums.length; i++) {
          double gap = Math.abs(sums[i] - past[at + 1 + i]) * inverse[i];
          apart += gap < FARTHEST ? gap : FARTHEST;
        }
        counts[lag] += counts[lag] < SPAN ? 1 : 0;
        double surprise = apart - mean[lag];
        mean[lag] += surprise / counts[lag];
        squares += surprise * (apart - mean[lag]);
        compared++;
      }
    }
    distance.set(mean);
    pairs.set(counts);
    if (compared > 0) {
      noise.set(
          noise.scalar() + (squares / compared - noise.scalar()) / Math.min(count.scalar(), 256));
    }
  }

  private int search() {
    double[] evidence = evidence();
    int best = Vectors.argMax(evidence);
    int found =
        Arrays.stream(USUAL)
            .filter(
                usual ->
                    50 * Math.abs(usual - best) <= usual
                        && evidence[usual] >= NEARLY * evidence[best])
            .findFirst()
            .orElse(best);
    boolean refines =
        Arrays.binarySearch(USUAL, found) >= 0 && 20 * Math.abs(found - period()) <= found;
    boolean holds = period() > 0 && !refines && evidence[period()] >= NEARLY * evidence[best];
    return holds || evidence[best] == 0 ? period() : found;
  }

  /**
   * For each period, by how many standard errors its multiples lie below the lags around them; 0
   * where that could be chance.
   */
  private double[] evidence() {
    double[] mean = distance.get();
    double[] counts = pairs.get();
    double[] below = new double[mean.length + 1];
    int known = 0;
    for (int lag = 1; lag < mean.length; lag++) {
      below[lag + 1] = below[lag] + mean[lag];
      known = counts[lag] >= 8 ? lag : known;
    }
    double[] evidence = new double[LONGEST + 1];
    for (int candidate = 2; candidate <= LONGEST; candidate++) {
      int half = candidate / 2;
      double dips = 0;
      double level = 0;
      double cases = 0;
      for (int lag = candidate; lag + half <= known; lag += candidate) {
        double around = (below[lag + half + 1] - below[lag - half] - mean[lag]) / (2 * half);
        dips += counts[lag] * (around - mean[lag]);
        level += counts[lag] * around;
        cases += counts[lag];
      }
      double errors = dips / Math.sqrt(cases * (noise.scalar() + 1e-12));
      // Slow wandering makes shallow dips at long lags, so a long period must dip deeper.
      boolean deep = dips > (SHALLOWEST + Math.min(0.3, candidate / 300.0)) * level;
      evidence[candidate] = deep && errors > SIGNIFICANT ? errors : 0;
    }
    return evidence;
  }
}
