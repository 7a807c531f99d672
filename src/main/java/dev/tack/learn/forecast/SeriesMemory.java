package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.numeric.Vectors;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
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

  /** 1 for each entry that has only had gaps; empty if none has. */
  private final Slot unseen;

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
    unseen = state.slot("unseen");
  }

  double count() {
    return count.scalar();
  }

  void clear() {
    Stream.of(last, before, recent, base, slow, raw, scale, count, unseen).forEach(Slot::clear);
    forgetSeason();
  }

  void forgetSeason() {
    season.clearRows();
  }

  /** The usual deviation in a round's phase; empty if none is known. */
  double[] season(long round, int period) {
    return period == 0 ? new double[0] : season.row(Math.floorMod(round, period));
  }

  /**
   * Values with their gaps filled from the base. An entry's first value is taken as its whole past.
   */
  private double[] filled(double[] values) {
    if (count() == 0) {
      unseen.set(
          Arrays.stream(values).anyMatch(Double::isNaN)
              ? Arrays.stream(values).map(value -> Double.isNaN(value) ? 1 : 0).toArray()
              : new double[0]);
      return Vectors.withoutGaps(values, new double[1]);
    }
    double[] waiting = unseen.get();
    if (waiting.length > 0) {
      IntPredicate first = e -> waiting[e] > 0 && !Double.isNaN(values[e]);
      Stream.of(last, before, recent, base, slow, raw)
          .forEach(
              slot ->
                  slot.set(
                      IntStream.range(0, values.length)
                          .mapToDouble(e -> first.test(e) ? values[e] : slot.get()[e])
                          .toArray()));
      double[] still =
          IntStream.range(0, values.length)
              .mapToDouble(e -> first.test(e) ? 0 : waiting[e])
              .toArray();
      unseen.set(Vectors.sum(still) > 0 ? still : new double[0]);
    }
    return Vectors.withoutGaps(values, base.get());
  }

  /**
   * Whether some series' base is wildly far from both its last values. A spike before there was a
   * unit to damp it leaves that behind. A series that is 0 goes by the size of the others.
   */
  boolean restsOnSpike(double[] values, SeriesShape shape) {
    if (count() < 2 || values.length != shape.size()) {
      return false;
    }
    double[] far =
        shape.levels(
            IntStream.range(0, values.length)
                .mapToDouble(e -> Math.abs(base.get()[e] - values[e]))
                .toArray());
    double[] size =
        shape.levels(
            IntStream.range(0, values.length)
                .mapToDouble(e -> Math.abs(values[e]) + Math.abs(values[e] - raw.get()[e]))
                .toArray());
    double largest = Vectors.maxAbs(size);
    return largest > 0
        && IntStream.range(0, far.length)
            .anyMatch(
                series ->
                    far[series] > STEEPEST_RISE * (size[series] == 0 ? largest : size[series]));
  }

  /** A value's squashed deviation from the base, in its series' unit. */
  double deviation(double value, int entry, SeriesShape shape) {
    double unit = scale.get()[entry / shape.steps()];
    return unit == 0 ? 0 : SpikeDamping.in((value - base.get()[entry]) / unit);
  }

  /** Takes values that may have gaps, and returns their squashed deviations from the base. */
  double[] add(double[] given, SeriesShape shape, Round round, int period) {
    double[] values = filled(given);
    count.set(count() + 1);
    if (count() == 1) {
      Stream.of(last, before, recent, base, slow, raw).forEach(slot -> slot.set(values));
      scale.set(new double[shape.series()]);
      return new double[values.length];
    }
    double[] squashed = squashAndRescale(values, shape);
    double[] deviations = squashed.clone();
    Vectors.addScaled(deviations, -1, base.get());
    if (period > 0) {
      season.setRow(
          Math.floorMod(round.onCalendar(), period),
          withOneMore(season(round.onCalendar(), period), deviations, SEASON_SPAN));
    }
    if (round.age() == 0) {
      before.set(last.get());
      last.set(squashed);
      raw.set(values);
    }
    new FadingMean(4, recent).add(count(), squashed, round);
    new FadingMean(16, base).add(count(), squashed, round);
    new FadingMean(64, slow).add(count(), squashed, round);
    return deviations;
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

  /** A row of fading means and then their count, with one more case in it. */
  static double[] withOneMore(double[] means, double[] values, double span) {
    double[] row = Arrays.copyOf(means, values.length + 1);
    double rate = 1 / Math.min(++row[values.length], span);
    for (int e = 0; e < values.length; e++) {
      row[e] += rate * (values[e] - row[e]);
    }
    return row;
  }
}
