package dev.tack.learn.scenario;

import dev.tack.learn.forecast.SpikeDamping;
import dev.tack.numeric.Vectors;
import java.util.stream.IntStream;

/**
 * One member's fading levels, with the season and the features' effects taken out, as they stood
 * before each step. So the regressors of any earlier forecast can be had again. Each regressor is
 * in the member's own units, and one regression can serve members of all sizes.
 */
final class MemberTrack {
  /** The spans of the levels, in steps. */
  private static final double[] SPANS = {1.25, 2.25, 4.25, 8.25, 16.25, 32.25, 64.25, 200};

  /** The level that the others are regressed around. */
  static final int BASE = 4;

  private static final int SLOW = 6;

  /** For how many cycles it is believed that a member's season is the fleet's. */
  private static final double OWN_PRIOR = 4;

  /**
   * The errors that bounds leave to be seen are the small ones, so their spread is widened: by a
   * factor, and more for each bound in a row.
   */
  private static final double WIDEN = 1.2;

  private static final double PUSH = 0.15;

  /** A value beyond three times this many levels is drawn in. */
  private static final double SPIKE = 6;

  final MemberSeries series;

  /** The values with a lower bound replaced by one of those above it. */
  final double[] came;

  private final FleetSeason season;
  private final int period;

  /** The values with a lower bound replaced by the mean of those above it, and spikes drawn in. */
  final double[] values;

  /** What a step has for each unit of the level: the season, the member's own, and the features. */
  private final double[] exposure;

  private final double[] effects;

  /** For each step, the level of each span before it. */
  private final double[] levels;

  /**
   * The member's own factor for a step's phase, from the cycles before it: a slow one and a fast
   * one.
   */
  private final double[] own;

  private final double[] ownFast;

  /** A fading mean of the season's factors before each step. */
  private final double[] lately;

  /** The first step that has a value before it. */
  final int first;

  /** Takes the factor by which the features raise each step; empty without any. */
  MemberTrack(MemberSeries series, FleetSeason season, double[] effects) {
    this.series = series;
    this.season = season;
    period = season.period;
    int length = season.factor.length;
    int origin = series.values().length;
    this.effects = effects.length == 0 ? Vectors.filled(length, 1) : effects;
    values = series.values().clone();
    came = series.values().clone();
    exposure = new double[length];
    levels = new double[(origin + 1) * SPANS.length];
    own = Vectors.filled(length, 1);
    ownFast = own.clone();
    lately = Vectors.filled(origin + 1, 1);
    first =
        IntStream.range(0, origin)
                .filter(at -> !Double.isNaN(values[at]))
                .findFirst()
                .orElse(origin)
            + 1;
    run();
  }

  private void run() {
    double[] sums = new double[SPANS.length];
    double[] exposures = new double[SPANS.length];
    double[][] phases = new double[4][period];
    double deviation = 0;
    double expectedSum = 0;
    for (int at = 0, seen = 0, soldOut = 0; at < exposure.length; at++) {
      int phase = at % period;
      double usual = at < first ? 0 : level(Math.min(at, values.length), SLOW);
      double doubt = OWN_PRIOR * (period == 7 ? 1 : 0.25) * (0.5 * usual + series.unit());
      own[at] = (phases[0][phase] + doubt) / (phases[1][phase] + doubt);
      ownFast[at] = (phases[2][phase] + doubt / 2) / (phases[3][phase] + doubt / 2);
      double shared = season.factor[at] * effects[at];
      exposure[at] = shared * (period == 7 ? own[at] : 1);
      if (at >= values.length) {
        continue;
      }
      double y = values[at];
      if (!Double.isNaN(y)) {
        double level = at < first ? 0 : (level(at, BASE - 2) + level(at, BASE)) / 2;
        double expected = at < first ? y : level * exposure[at];
        double spread =
            (deviation + 0.5 * (expected + series.unit()))
                / (expectedSum + 2 * (expected + series.unit()))
                * (expected + series.unit());
        soldOut = series.bounds().get(at) ? soldOut + 1 : 0;
        if (soldOut > 0 && y == 0) {
          y = expected + (expected < series.unit() ? series.unit() / 8 : 0);
          came[at] = Double.NaN;
        } else if (soldOut > 0) {
          // A run of such steps says that the level has risen, by more than the usual errors.
          double wide = WIDEN * spread * (1 + PUSH * Math.min(20, Math.max(0, soldOut - 2)));
          double bound = y - (series.unit() == 1 ? 0.5 : 0);
          came[at] = Math.max(y, LowerBounds.draw(bound, expected, wide, at));
          y = Math.max(y, LowerBounds.mean(bound, expected, wide));
        }
        double high = Math.max(expected, usual) + series.unit();
        y =
            seen < 8 || y < SPIKE * 3 * high
                ? y
                : SPIKE * high * SpikeDamping.in(y / (SPIKE * high));
        came[at] = soldOut > 0 ? came[at] : y;
        values[at] = y;
        if (seen++ > 0 && !Double.isNaN(came[at])) {
          deviation = deviation * 0.97 + Math.abs(came[at] - expected);
          expectedSum = expectedSum * 0.97 + expected + series.unit();
        }
        for (int k = 0; k < SPANS.length; k++) {
          sums[k] = sums[k] * (1 - 1 / SPANS[k]) + y;
          exposures[k] = exposures[k] * (1 - 1 / SPANS[k]) + exposure[at];
        }
        double plain = (at < first ? 0 : level(at, period == 7 ? BASE : SLOW)) * shared;
        // In the first week the fleet has no season yet, so its share would be counted twice.
        for (int k = 0; k < 4 && seen > 4 && (period != 7 || at >= period); k++) {
          phases[k][phase] = phases[k][phase] * (k < 2 ? 0.95 : 0.7) + (k % 2 == 0 ? y : plain);
        }
      }
      double slow = sums[SLOW] / Math.max(1e-9, exposures[SLOW]);
      for (int k = 0; k < SPANS.length; k++) {
        levels[(at + 1) * SPANS.length + k] =
            exposures[SLOW] < 0.02 ? sums[SLOW] : (sums[k] + 0.05 * slow) / (exposures[k] + 0.05);
      }
      lately[at + 1] = lately[at] + (season.factor[at] - lately[at]) / 8;
    }
  }

  private double level(int origin, int span) {
    return levels[origin * SPANS.length + span];
  }

  static int regressors(FleetSeason season) {
    return SPANS.length + 5 + season.lastYear.length;
  }

  /**
   * The coefficients that are believed before any case is seen: a mean of the levels over 4 to 16
   * steps.
   */
  static double[] prior(FleetSeason season) {
    double[] prior = new double[regressors(season)];
    prior[BASE - 1] = 0.3;
    prior[BASE - 2] = 0.2;
    return prior;
  }

  /** The forecast that needs no regression. */
  double plain(int origin, int target) {
    return level(origin, BASE + 1) * exposure[target];
  }

  /** Writes the regressors of a forecast, and returns what they are added to. */
  double regressors(int origin, int target, double[] x) {
    // The member's own factors for later cycles rest on values after the origin.
    int known = target - origin < period ? target : origin + (target - origin) % period;
    double each =
        known == target || period != 7
            ? exposure[target]
            : season.factor[known] * own[known] * effects[target];
    double base = level(origin, BASE) * each;
    for (int k = 0; k < SPANS.length; k++) {
      x[k] = k == BASE ? base : level(origin, k) * each - base;
    }
    double recent = level(origin, BASE - 1);
    int at = SPANS.length;
    x[at++] = recent * each * (period == 7 ? 1 / own[known] - 1 : Math.min(4, own[known]) - 1);
    x[at++] =
        recent
            * each
            * (period == 7
                ? Math.min(4, ownFast[known] / own[known]) - 1
                : Math.min(
                        4,
                        (own[Math.max(0, known - 1)] + own[Math.min(own.length - 1, known + 1)])
                            / 2)
                    - 1);
    x[at++] = recent * (lately[origin] * effects[target] - each);
    x[at++] = recent * each * (effects[target] > 0.5 ? 1 / effects[target] - 1 : 0);
    x[at++] = Math.sqrt(base * series.unit());
    for (double[] surprise : season.lastYear) {
      x[at++] = recent * each * surprise[target];
    }
    return base;
  }

  /** No forecast is below this. */
  double floor(int origin, int target) {
    return 0.05 * level(origin, BASE + 1) * exposure[target];
  }
}
