package dev.tack.learn.scenario;

import dev.tack.learn.record.RecordView;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One member's days or weeks of a signal, over the window of its fleet and the leads after it.
 *
 * @param values up to the origin, with NaN for a step that says nothing. They have the offset
 *     added.
 * @param offset what lifts a signal that is often negative clear of 0, so that seasons can be
 *     factors
 * @param unit the least amount that matters: 1 for a count
 * @param given the user's forecasts, with the offset; empty without any
 */
record MemberSeries(
    double[] values, BitSet bounds, double offset, double unit, double mean, double[] given) {
  /** Of a member that has sold nothing yet, so many of the last zeros count. */
  private static final int ZEROS_KEPT = 4;

  /** Takes the step at each place. */
  static MemberSeries read(RecordView view, int member, int of, int[] steps, int origin) {
    double[] values = new double[origin];
    BitSet bounds = new BitSet();
    boolean bounded = view.hasBounds(of);
    boolean whole = true;
    boolean begun = false;
    double sum = 0;
    double least = 0;
    double most = 0;
    int count = 0;
    for (int at = 0; at < origin; at++) {
      double value = view.value(member, of, steps[at]);
      if (bounded && view.isBound(member, of, steps[at])) {
        bounds.set(at);
        // In a history, a shelf that was empty says nothing. One that the session left empty is a
        // reason to try again.
        value = value == 0 && !view.wasDecided(member, steps[at]) ? Double.NaN : value;
      }
      // The zeros before a product's first sale are mostly from before it was listed.
      begun |= (value != 0 && !Double.isNaN(value)) || at >= origin - ZEROS_KEPT;
      values[at] = begun ? value : Double.NaN;
      if (!Double.isNaN(values[at])) {
        whole &= value == Math.rint(value);
        sum += value;
        least = Math.min(least, value);
        most = Math.max(most, value);
        count++;
      }
    }
    double mean = count == 0 ? Double.NaN : sum / count;
    double offset =
        least < 0
                && (mean <= 0
                    || Arrays.stream(values).filter(value -> value < 0).count() > count / 20)
            ? 3 * (most - least) - least
            : 0;
    double[] given =
        view.hasForecasts(of)
            ? Arrays.stream(steps)
                .mapToDouble(step -> view.forecast(member, of, step) + offset)
                .toArray()
            : new double[0];
    Arrays.setAll(values, at -> Math.max(0, values[at] + offset));
    return new MemberSeries(
        values,
        bounds,
        offset,
        whole ? 1 : 0.05 * Math.abs(mean + offset) + 1e-100,
        Math.max(0, mean + offset),
        given);
  }

  boolean isEmpty() {
    return Double.isNaN(mean);
  }
}
