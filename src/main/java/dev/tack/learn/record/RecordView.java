package dev.tack.learn.record;

import java.util.stream.IntStream;

/**
 * The record as a decision may see it: readings from before its step, and forecasts as far as they
 * have been published. Forecasters read nothing else.
 *
 * @param now the step that is decided
 * @param published for each series, the step from which its forecasts are not out yet
 */
public record RecordView(ClockRecord record, Timeline timeline, int now, int[] published) {
  /** A view with all the forecasts that are on record. */
  public static RecordView of(ClockRecord record, Timeline timeline, int now) {
    return new RecordView(
        record,
        timeline,
        now,
        IntStream.range(0, record.series).map(of -> Integer.MAX_VALUE).toArray());
  }

  /** What a series was in an earlier step, or is known to be in this or a later one; else NaN. */
  public double value(int member, int of, int step) {
    return step < now
        ? record.value(member, of, step)
        : record.takesBounds(of) ? Double.NaN : forecast(member, of, step);
  }

  public boolean isBound(int member, int of, int step) {
    return step < now && record.isBound(member, of, step);
  }

  public boolean hasBounds(int of) {
    return !record.bounds.get(of).isUnused();
  }

  /** Whether the session itself decided an earlier step. */
  public boolean wasDecided(int member, int step) {
    return step < now && record.isDecided(member, step);
  }

  /** Whether a signal that is not known ahead has had forecasts. */
  public boolean hasForecasts(int of) {
    return record.takesBounds(of) && !record.forecasts.get(of).isUnused();
  }

  public double forecast(int member, int of, int step) {
    return step < published[of] ? record.forecast(member, of, step) : Double.NaN;
  }

  /** The leads, in steps, at which earlier decisions noted the forecasts that they saw. */
  public int[] vintageLeads() {
    return record.vintageLeads;
  }

  /**
   * The forecast for a step as an earlier decision saw it, at one of the {@link #vintageLeads}; NaN
   * if none did.
   */
  public double vintage(int member, int of, int lead, int step) {
    return step - record.vintageLeads[lead] < now
        ? record.vintages.get(of).get(lead).get(member, step)
        : Double.NaN;
  }

  /**
   * The last step before this one in which a member, or with -1 any, has a value; else the least
   * int.
   */
  public int lastValue(int member, int of) {
    int read = record.readings.get(of).lastBefore(member, now);
    Lane given = record.forecasts.get(of);
    return record.takesBounds(of) || read == now - 1
        ? read
        : Math.max(read, Math.max(given.lastBefore(member, now), given.lastBefore(0, now)));
  }

  /** No value of a series lies before this step. */
  public int firstValue(int of) {
    return Math.min(
        record.readings.get(of).from(),
        record.takesBounds(of) ? Integer.MAX_VALUE : record.forecasts.get(of).from());
  }
}
