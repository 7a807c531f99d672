package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What is remembered of a vector's past: fading means, each series' usual deviation, and a season.
 */
final class SeriesMemory {

  /** How many cycles a season is the mean of. Set by trial. */
  private static final double SEASON_SPAN = 16;

  /** One round raises the usual deviation as if it were at most this many times that. */
  private static final double STEEPEST_RISE = 16;

  /** The last two values and three fading means, all of squashed values. */
  final Slot last;

  final Slot before;
  final Slot recent;
  final Slot base;
  final Slot slow;

  /** The last values as they came. */
  final Slot raw;

  /** For each series, the mean distance from the base; 0 while it has been constant. */
  final Slot scale;

  /** A row for each phase: the mean deviations from the base, and then their count. */
  private final Slot season;

  private final Slot count;
  private final double scaleSpan;

  SeriesMemory(double scaleSpan, StateStore state) {
    this.scaleSpan = scaleSpan;
    last = state.slot("last");
    before = state.slot("before");
    recent = state.slot("recent");
    base = state.slot("base");
    slow = state.slot("slow");
    raw = state.slot("raw");
    scale = state.slot("scale");
    season = state.slot("season");
    count = state.slot("count");
  }

  double count() {
    return count.scalar();
  }

  void clear() {
    Stream.of(last, before, recent, base, slow, raw, scale, count).forEach(Slot::clear);
    forgetSeason();
  }

  void forgetSeason() {
    season.clearRows();
  }

  /** The usual deviation in a round's phase; empty if none is known. */
  double[] season(long round, int period) {
    return period == 0 ? new double[0] : season.row(Math.floorMod(round, period));
  }

  /** Values with their gaps filled from the base. */
  double[] filled(double[] values) {
    double[] filled = values.clone();
    for (int e = 0; e < filled.length; e++) {
      filled[e] = !Double.isNaN(filled[e]) ? filled[e] : base.isEmpty() ? 0 : base.get()[e];
    }
    return filled;
  }

  /** A value's squashed deviation from the base, in its series' unit. */
  double deviation(double value, int entry, SeriesShape shape) {
    double unit = scale.get()[entry / shape.steps()];
    return unit == 0 ? 0 : SpikeDamping.in((value - base.get()[entry]) / unit);
  }

  void add(double[] values, SeriesShape shape, Round round, int period) {
    count.set(count() + 1);
    if (count() == 1) {
      Stream.of(last, before, recent, base, slow, raw).forEach(slot -> slot.set(values));
      scale.set(new double[shape.series()]);
      return;
    }
    double[] squashed = squashAndRescale(values, shape);
    if (period > 0) {
      addToSeason(squashed, Math.floorMod(round.number(), period));
    }
    if (round.age() == 0) {
      before.set(last.get());
      last.set(squashed);
      raw.set(values);
    }
    new FadingMean(4, recent).add(count(), squashed, round);
    new FadingMean(16, base).add(count(), squashed, round);
    new FadingMean(64, slow).add(count(), squashed, round);
  }

  private double[] squashAndRescale(double[] values, SeriesShape shape) {
    double[] mean = base.get();
    double[] squashed = new double[values.length];
    double[] units = scale.get().clone();
    double rate = 1 / Math.min(count() - 1, scaleSpan);
    for (int series = 0, e = 0; series < units.length; series++) {
      double unit = units[series];
      double distance = 0;
      for (int step = 0; step < shape.steps(); step++, e++) {
        double gap = values[e] - mean[e];
        squashed[e] =
            unit == 0 || Math.abs(gap) <= unit
                ? values[e]
                : mean[e] + unit * SpikeDamping.in(gap / unit);
        distance += Math.abs(gap);
      }
      distance /= shape.steps();
      units[series] =
          unit == 0 ? distance : unit + rate * (Math.min(distance, STEEPEST_RISE * unit) - unit);
    }
    scale.set(units);
    return squashed;
  }

  private void addToSeason(double[] squashed, int phase) {
    int size = squashed.length;
    double[] row = Arrays.copyOf(season.row(phase), size + 1);
    double rate = 1 / Math.min(++row[size], SEASON_SPAN);
    double[] mean = base.get();
    for (int e = 0; e < size; e++) {
      row[e] += rate * (squashed[e] - mean[e] - row[e]);
    }
    season.setRow(phase, row);
  }
}
