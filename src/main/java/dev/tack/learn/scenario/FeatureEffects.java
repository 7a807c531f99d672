package dev.tack.learn.scenario;

import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * By what factor the features raise a member's steps. One regression is shared by the fleet, and
 * each member has its own, which is drawn toward that.
 */
final class FeatureEffects {
  /**
   * How many cases the prior is worth: that of no effect for the fleet, and the fleet's for a
   * member.
   */
  private static final double FLEET_WORTH = 60;

  private static final double OWN_WORTH = 150;

  private final IntFunction<List<double[]>> features;
  private final FeatureColumns columns;
  private final FleetSeason season;
  private final double[] shared;

  /** Takes each member's features, and the members that the shared regression learns from. */
  FeatureEffects(
      IntFunction<List<double[]>> features,
      int[] sample,
      List<MemberSeries> series,
      FleetSeason season) {
    this.features = features;
    this.season = season;
    List<List<double[]>> some = Arrays.stream(sample).limit(32).mapToObj(features).toList();
    columns =
        new FeatureColumns(
            IntStream.range(0, some.isEmpty() ? 0 : some.get(0).size())
                .mapToObj(
                    f -> some.stream().flatMapToDouble(own -> Arrays.stream(own.get(f))).toArray())
                .toList(),
            true);
    Ridge[] each = new Ridge[columns.size() == 0 ? 0 : sample.length];
    Parallel.run(
        each.length, 1e5, i -> each[i] = cases(series.get(i), centred(sample[i], series.get(i))));
    Ridge all = new Ridge(columns.size());
    Arrays.stream(each).forEach(all::add);
    shared = all.solve(new double[columns.size()], FLEET_WORTH);
  }

  /** The columns as distances from their means, with 0 for a number that is not given. */
  private double[][] centred(int member, MemberSeries series) {
    double[][] values = columns.of(features.apply(member));
    for (double[] column : values) {
      double mean =
          Arrays.stream(column, 0, series.values().length)
              .filter(value -> !Double.isNaN(value))
              .average()
              .orElse(Double.NaN);
      Arrays.setAll(column, at -> Double.isNaN(column[at] - mean) ? 0 : column[at] - mean);
    }
    return values;
  }

  /**
   * The level takes up what a feature has been lately, so each counts by its distance from that.
   */
  private Ridge cases(MemberSeries series, double[][] values) {
    MemberTrack track = new MemberTrack(series, season, new double[0]);
    Ridge ridge = new Ridge(values.length);
    double[] lately = new double[values.length];
    double[] x = new double[values.length];
    for (int at = 0, seen = 0; at < track.values.length; at++) {
      if (!Double.isNaN(track.values[at])) {
        double expected = track.plain(at, at);
        for (int f = 0; f < x.length; f++) {
          x[f] = expected * (values[f][at] - lately[f]);
          lately[f] += (values[f][at] - lately[f]) / Math.min(32.25, seen + 1);
        }
        if (++seen > season.period % 52) {
          ridge.add(x, track.values[at] - expected, 1, 1 / (expected + series.unit()));
        }
      }
    }
    return ridge;
  }

  /** The factor for each step; empty without features. */
  double[] of(int member, MemberSeries series) {
    if (columns.size() == 0) {
      return new double[0];
    }
    double[][] values = centred(member, series);
    double[] own = cases(series, values).solve(shared, OWN_WORTH);
    double[] effects = Vectors.mix(own, values, season.factor.length);
    Arrays.setAll(effects, at -> Math.max(0.02, Math.min(20, 1 + effects[at])));
    return effects;
  }
}
