package dev.tack.learn.scenario;

import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the members of a fleet have in common: a factor for each weekday or week of the year, and
 * for days, the surprises of the year before. Each step's figures come from earlier cycles alone,
 * so a regression on them learns how far they can be trusted.
 */
final class FleetSeason {
  /** The cycles that a factor is the mean of, for weekdays and for the weeks of a year. */
  private static final double WEEKS = 16;

  private static final double YEARS = 3;

  /** The steps of a cycle. */
  final int period;

  /** For each step of the window, and of the leads after it. */
  final double[] factor;

  /**
   * For each such step: by how much the same weekday, the same date and that week were above their
   * forecasts a year before.
   */
  final double[][] lastYear;

  /**
   * Finds them.
   *
   * @param index the whole fleet's value in each step, up to a factor; NaN where it has none
   * @param yearBefore the place of the same date a year earlier; null for weekly steps
   */
  FleetSeason(double[] index, int length, @Nullable IntUnaryOperator yearBefore) {
    period = yearBefore == null ? 52 : 7;
    factor = Vectors.filled(length, 1);
    double[] shares = new double[period];
    int[] cycles = new int[period];
    for (int at = period; at < length; at++) {
      int from = at - period;
      double share = from < index.length ? index[from] / around(index, from) : Double.NaN;
      if (Double.isFinite(share)) {
        shares[at % period] +=
            (Math.max(0, share) - shares[at % period])
                / Math.min(yearBefore == null ? YEARS : WEEKS, ++cycles[at % period]);
      }
      factor[at] = cycles[at % period] == 0 ? 1 : shares[at % period];
    }
    lastYear = new double[yearBefore == null || index.length < 364 ? 0 : 3][length];
    if (yearBefore != null && lastYear.length > 0) {
      double[] surprise = surprises(index);
      IntToDoubleFunction then = at -> at >= 0 && at < surprise.length ? surprise[at] : 0;
      Arrays.setAll(lastYear[0], at -> then.applyAsDouble(at - 364));
      Arrays.setAll(lastYear[1], at -> then.applyAsDouble(yearBefore.applyAsInt(at)));
      Arrays.setAll(
          lastYear[2], at -> IntStream.rangeClosed(at - 367, at - 361).mapToDouble(then).sum() / 7);
    }
  }

  /** The mean of the cycle around a step, or of the whole cycle that is nearest. */
  private double around(double[] index, int at) {
    int from = Math.max(0, Math.min(at - period / 2, index.length - period));
    double sum = 0;
    double usual = 0;
    for (int i = from; i < Math.min(index.length, from + period); i++) {
      sum += Double.isNaN(index[i]) ? 0 : index[i];
      usual += Double.isNaN(index[i]) ? 0 : 1;
    }
    return sum / usual;
  }

  private double[] surprises(double[] index) {
    double[] surprise = new double[index.length];
    double sum = 0;
    double exposure = 0;
    for (int at = 0; at < index.length; at++) {
      if (!Double.isNaN(index[at])) {
        double expected = sum / exposure * factor[at];
        surprise[at] =
            at >= 2 * period && expected > 0
                ? Math.max(-1, Math.min(3, index[at] / expected - 1))
                : 0;
        sum = sum * 15 / 16 + index[at];
        exposure = exposure * 15 / 16 + factor[at];
      }
    }
    return surprise;
  }
}
