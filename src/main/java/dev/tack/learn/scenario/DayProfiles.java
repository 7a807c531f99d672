package dev.tack.learn.scenario;

import dev.tack.learn.forecast.SpikeDamping;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The fading daily and weekly profiles of a {@link DayWindow}, and how far the latest values lie
 * from them. Each array has at a place what was known just before it, so the regressors of any
 * earlier forecast can be had again.
 */
final class DayProfiles {
  /** How many regressors there are beside the features. */
  static final int OWN = 18;

  /** The places of the regressors that say something before any regression does. */
  static final int FAST = 1;

  static final int LATEST = 6;

  /** The spans of the profiles, in days or weeks. */
  private static final int SLOW_DAYS = 24;

  private static final int FAST_DAYS = 4;

  private static final int LIKE_DAYS = 6;
  private static final int WEEKS = 4;

  /** The share of the mean spread that every time of day has at least. */
  private static final double LEAST_SPREAD = 0.3;

  /** The values, with spikes drawn in and lower bounds raised. */
  final double[] values;

  /** The usual size of an error at each place. */
  final double[] spread;

  /** The first place that has a value. */
  final int first;

  private final int day;
  private final double[] slow;
  private final double[] fast;
  private final double[] last;
  private final double[] weekly;

  /** The highest value of late at each time of day, such as the sun of a clear sky. */
  private final double[] peak;

  /** The profiles of working days, and of weekends. */
  private final double[][] like;

  /** The latest value, for a time of day that has none yet. */
  private final double[] latest;

  /** Fading means of the distance from the slow profile: over one step, some hours and a day. */
  private final double[][] off;

  /** The size of the profile over the same spans, and never 0. */
  private final double[][] sizes;

  private final double[] offWeekly;

  /** The latest error of the user's forecast, and a fading mean of its errors as a share of it. */
  private final double[] missed;

  private final double[] missedShare;

  /** Each feature's distance from its own profile. */
  private final double[][] features;

  /**
   * Runs through a window.
   *
   * @param given the user's latest forecasts; empty without any
   */
  DayProfiles(DayWindow window, IntPredicate isBound, double[] given, double[][] columns) {
    day = window.day;
    int count = window.origin;
    values = window.values.clone();
    slow = Vectors.filled(count + day, Double.NaN);
    fast = slow.clone();
    last = slow.clone();
    peak = slow.clone();
    like = new double[][] {slow.clone(), slow.clone()};
    weekly = Vectors.filled(count + 7 * day, Double.NaN);
    spread = new double[count + day];
    latest = new double[count + 1];
    first =
        IntStream.range(0, count)
            .filter(place -> !Double.isNaN(values[place]))
            .findFirst()
            .orElse(count);
    off = new double[3][count + 1];
    sizes =
        new double[][] {
          Vectors.filled(count + 1, 1), Vectors.filled(count + 1, 1), Vectors.filled(count + 1, 1)
        };
    offWeekly = new double[count + 1];
    missed = new double[count + 1];
    missedShare = new double[count + 1];
    run(isBound, given);
    features = Arrays.stream(columns).map(this::fromProfile).toArray(double[][]::new);
  }

  private void run(IntPredicate isBound, double[] given) {
    int[] days = new int[day];
    int[][] likeDays = new int[2][day];
    int[] weeks = new int[7 * day];
    double[] deviation = new double[day];
    double[] rates = {1, 1.0 / Math.max(2, day / 8), 1.0 / day};
    double[] usual = new double[3];
    double meanDeviation = 0;
    double size = 0;
    double meanMissed = 0;
    double meanGiven = 0;
    for (int i = 0, seen = 0, compared = 0, slot = 0, weekSlot = 0; i < values.length + day; i++) {
      spread[i] =
          deviation[slot]
              + LEAST_SPREAD * meanDeviation
              + (compared < day ? 0.2 : 1e-3) * size
              + 1e-100;
      double y = i < values.length ? values[i] : Double.NaN;
      boolean has = !Double.isNaN(y);
      boolean compares = has && days[slot] > 0;
      if (compares) {
        y = isBound.test(i) ? LowerBounds.mean(y, slow[i] + off[1][i] / 2, spread[i]) : y;
        // Whatever follows nothing but zeros is no spike.
        y =
            compared < 2 * day || size == 0 || Math.abs(y - slow[i]) < 9 * spread[i]
                ? y
                : slow[i]
                    + Math.copySign(
                        Math.min(
                            Math.abs(y - slow[i]),
                            Math.max(
                                size,
                                3
                                    * spread[i]
                                    * SpikeDamping.in(Math.abs(y - slow[i]) / (3 * spread[i])))),
                        y - slow[i]);
        values[i] = y;
        deviation[slot] += (Math.abs(y - slow[i]) - deviation[slot]) * rate(days[slot], SLOW_DAYS);
        meanDeviation +=
            (Math.abs(y - slow[i]) - meanDeviation) * rate(++compared, SLOW_DAYS * day);
      }
      if (i < values.length) {
        int kind = weekSlot >= 5 * day ? 1 : 0;
        size += has ? (Math.abs(y) - size) * rate(++seen, SLOW_DAYS * day) : 0;
        slow[i + day] = has ? toward(slow[i], y, rate(++days[slot], SLOW_DAYS)) : slow[i];
        fast[i + day] = has ? toward(fast[i], y, rate(days[slot], FAST_DAYS)) : fast[i];
        last[i + day] = has ? y : last[i];
        peak[i + day] = !has ? peak[i] : peak[i] > y ? toward(peak[i], y, 0.5 / SLOW_DAYS) : y;
        like[kind][i + day] =
            has ? toward(like[kind][i], y, rate(++likeDays[kind][slot], LIKE_DAYS)) : like[kind][i];
        like[1 - kind][i + day] = like[1 - kind][i];
        weekly[i + 7 * day] =
            has ? toward(weekly[i], y, rate(++weeks[weekSlot], WEEKS)) : weekly[i];
        latest[i + 1] = has ? y : latest[i];
        for (int k = 0; k < rates.length; k++) {
          off[k][i + 1] =
              compares ? off[k][i] + rates[k] * (y - slow[i] - off[k][i]) : 0.9 * off[k][i];
          usual[k] += compares ? rates[k] * (Math.abs(slow[i]) - usual[k]) : 0;
          sizes[k][i + 1] = usual[k] + 0.2 * size + 1e-100;
        }
        offWeekly[i + 1] = compares && !Double.isNaN(weekly[i]) ? y - weekly[i] : off[0][i + 1];

        boolean told = has && given.length > 0 && !Double.isNaN(given[i]);
        missed[i + 1] = told ? y - given[i] : 0.9 * missed[i];
        meanMissed += rates[1] * ((told ? y - given[i] : 0) - meanMissed);
        meanGiven += told ? rates[1] * (Math.abs(given[i]) - meanGiven) : 0;
        missedShare[i + 1] = meanMissed / (meanGiven + 0.2 * size + 1e-100);
      }
      slot = slot + 1 == day ? 0 : slot + 1;
      weekSlot = weekSlot + 1 == weeks.length ? 0 : weekSlot + 1;
    }
  }

  /** How much the latest of so many values counts in a mean that fades over a span. */
  private static double rate(int count, int span) {
    return count >= span ? 1.0 / span : 1.0 / count;
  }

  private static double toward(double mean, double value, double rate) {
    return rate == 1 ? value : mean + (value - mean) * rate;
  }

  private double[] fromProfile(double[] column) {
    double[] profile = new double[day];
    int[] days = new int[day];
    double[] distance = new double[column.length];
    for (int i = 0; i < column.length; i++) {
      int slot = i % day;
      if (!Double.isNaN(column[i])) {
        distance[i] = days[slot] == 0 ? 0 : column[i] - profile[slot];
        profile[slot] =
            i < values.length
                ? toward(profile[slot], column[i], rate(++days[slot], SLOW_DAYS))
                : profile[slot];
      }
    }
    return distance;
  }

  int regressors() {
    return OWN + 3 * features.length;
  }

  /**
   * Of the places with a target's time of day, the one whose profiles were the latest at an origin.
   */
  int known(int origin, int target) {
    int lead = target - origin;
    return lead >= 0 && lead < day ? target : origin + Math.floorMod(lead, day);
  }

  /** Whether a target's time of day had a value before an origin. */
  boolean hasProfile(int origin, int target) {
    return !Double.isNaN(slow[known(origin, target)]);
  }

  /**
   * Writes the regressors of a forecast, and returns what they are added to.
   *
   * @param given the user's forecast; NaN to do without
   * @param before what that forecast was a day ahead
   */
  double regressors(int origin, int target, double given, double before, double[] x) {
    int at = known(origin, target);
    boolean told = !Double.isNaN(given);
    double usual = slow[at];
    if (Double.isNaN(usual)) {
      Arrays.fill(x, 0);
      return told ? given : latest[origin];
    }
    double base = told ? given : usual;
    double size = Math.abs(base);
    x[0] = usual - base;
    x[FAST] = fast[at] - usual;
    x[2] = last[at] - usual;
    x[3] =
        orZero(
            weekly[target - origin < 7 * day ? target : origin + (target - origin) % (7 * day)]
                - usual);
    x[4] = orZero(like[target / day % 7 >= 5 ? 1 : 0][at] - usual);
    x[5] =
        told
            ? Math.max(0, given - peak[at])
            : orZero(
                (slow[known(origin, target - 1)] + slow[known(origin, target + 1)]) / 2 - usual);
    x[LATEST] = off[0][origin];
    x[7] = off[0][Math.max(0, origin - 1)];
    x[8] = off[1][origin];
    x[9] = off[2][origin];
    x[10] = offWeekly[origin] - off[0][origin];
    x[11] = offWeekly[Math.max(0, origin - 1)] - x[7];
    for (int k = 0; k < off.length; k++) {
      x[12 + k] = size * off[k][origin] / sizes[k][origin];
    }
    x[15] = told ? missed[origin] : origin == 0 ? 0 : orZero(last[origin - 1] - slow[origin - 1]);
    x[16] =
        told
            ? size * missedShare[origin]
            : orZero(
                (slow[known(origin, target - 2)] + slow[known(origin, target + 2)]) / 2 - usual);
    x[17] = told ? before - given : peak[at] - usual;
    for (int f = 0; f < features.length; f++) {
      x[OWN + 3 * f] = features[f][target];
      x[OWN + 3 * f + 1] = features[f][target] * usual;
      x[OWN + 3 * f + 2] = features[f][Math.max(0, origin - 1)];
    }
    return base;
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
