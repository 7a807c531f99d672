package dev.tack.learn.forecast;

import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the regressions see of a round before it is played. Each input is a deviation, in its
 * series' unit.
 */
final class Regressors {
  /** The places in a row of the last value, the recent mean and the slow one. */
  static final int LAST = 0;

  static final int RECENT = 1;
  static final int SLOW = 2;

  private static final int SLOW_FEATURE = 3;

  /** The joint regression sees this many vectors of the series, and of the features. */
  private static final int JOINT_OWN = 4;

  private static final int JOINT_OF_FEATURES = 2;
  private static final int MOST_JOINT = 200;

  /** A remembered vector less the base, entry by entry. */
  private interface Column {
    double at(int entry);
  }

  private final SeriesShape shape;
  private final SeriesShape featureShape;
  private final Column[] own;
  private final Column[] ofFeatures;

  /**
   * For a feature that is a category, its effect on the series, which stands in for its slow mean;
   * else null.
   */
  private final @Nullable Column[] effects;

  /** With steps, each column's mean over them, for each series. */
  private final double[][] levels;

  private final double[][] featureLevels;

  /** The features have the series' steps, and may have gaps or be missing. */
  Regressors(
      SeriesMemory past,
      SeriesShape shape,
      SeriesMemory featurePast,
      SeriesShape featureShape,
      double[] features,
      CategoryEffects categories,
      long round,
      int period) {
    this.shape = shape;
    this.featureShape = featureShape;
    own =
        new Column[] {
          column(past, shape, past.last.get(), true),
          column(past, shape, past.recent.get(), true),
          column(past, shape, past.slow.get(), true),
          column(past, shape, past.season(round, period), false),
          column(past, shape, past.season(round - 1, period), false),
          column(past, shape, past.before.get(), true)
        };
    boolean known = features.length > 0 && featurePast.count() > 0;
    ofFeatures =
        new Column[] {
          e ->
              known && !Double.isNaN(features[e])
                  ? featurePast.deviation(features[e], e, featureShape)
                  : 0,
          column(featurePast, featureShape, featurePast.last.get(), true),
          column(featurePast, featureShape, featurePast.recent.get(), true),
          column(featurePast, featureShape, featurePast.slow.get(), true),
          column(featurePast, featureShape, featurePast.season(round, period), false)
        };
    effects = new Column[featureShape.series()];
    double[] whole =
        known ? featureShape.levels(features) : Vectors.filled(effects.length, Double.NaN);
    for (int feature = 0; feature < effects.length; feature++) {
      double[] effect = categories.of(feature, whole[feature]);
      effects[feature] = effect == null ? null : column(past, shape, effect, false);
    }
    levels = levels(own, shape);
    featureLevels = levels(ofFeatures, featureShape);
  }

  private static Column column(
      SeriesMemory past, SeriesShape shape, double[] values, boolean lessBase) {
    double[] base = past.base.get();
    double[] scale = past.scale.get();
    int steps = shape.steps();
    return e -> {
      double unit = values.length == 0 ? 0 : scale[steps == 1 ? e : e / steps];
      double deviation = unit == 0 ? 0 : (values[e] - (lessBase ? base[e] : 0)) / unit;
      return deviation > SpikeDamping.WILD
          ? SpikeDamping.WILD
          : deviation < -SpikeDamping.WILD ? -SpikeDamping.WILD : deviation;
    };
  }

  private static double[][] levels(Column[] columns, SeriesShape shape) {
    return Arrays.stream(columns, 0, shape.steps() == 1 ? 0 : columns.length)
        .map(
            column ->
                shape.levels(IntStream.range(0, shape.size()).mapToDouble(column::at).toArray()))
        .toArray(double[][]::new);
  }

  /** The length of an entry's row. */
  static int width(SeriesShape shape, int features) {
    return shape.steps() == 1 ? 6 + 5 * features : 15 + 12 * features;
  }

  /** Writes an entry's row: its own past, then with steps its neighbours', then the features'. */
  void fill(int entry, double[] rows, int from) {
    int at = from;
    int step = entry % shape.steps();
    for (Column column : own) {
      rows[at++] = column.at(entry);
    }
    if (shape.steps() > 1) {
      at = neighbours(own[LAST], entry, rows, at);
      rows[at++] = own[LAST].at(entry - step + shape.steps() - 1);
      for (double[] level : levels) {
        rows[at++] = level[entry / shape.steps()];
      }
    }
    for (int feature = 0; feature < featureShape.series(); feature++) {
      int place = feature * shape.steps() + step;
      Column effect = effects[feature];
      for (int c = 0; c < ofFeatures.length; c++) {
        rows[at++] =
            c == SLOW_FEATURE && effect != null ? effect.at(entry) : ofFeatures[c].at(place);
      }
      if (shape.steps() > 1) {
        at = neighbours(ofFeatures[0], place, rows, at);
        for (double[] level : featureLevels) {
          rows[at++] = level[feature];
        }
      }
    }
  }

  private int neighbours(Column column, int entry, double[] rows, int at) {
    int step = entry % shape.steps();
    rows[at] = column.at(step == 0 ? entry : entry - 1);
    rows[at + 1] = column.at(step == shape.steps() - 1 ? entry : entry + 1);
    return at + 2;
  }

  /**
   * How many blocks of steps the joint regression sees of each series; 0 if there are too many
   * series.
   */
  private static int blocks(SeriesShape shape, int features) {
    int most = MOST_JOINT / (JOINT_OWN * shape.series() + JOINT_OF_FEATURES * features);
    return Math.min(Math.min(24, shape.steps()), most);
  }

  static int jointWidth(SeriesShape shape, int features) {
    return blocks(shape, features) * (JOINT_OWN * shape.series() + JOINT_OF_FEATURES * features);
  }

  /** The joint regression's one row. */
  double[] joint() {
    int blocks = blocks(shape, featureShape.series());
    double[] row = new double[jointWidth(shape, featureShape.series())];
    int at = 0;
    for (int c = 0; c < JOINT_OWN + JOINT_OF_FEATURES; c++) {
      Column column = c < JOINT_OWN ? own[c] : ofFeatures[c - JOINT_OWN];
      for (int series = 0; series < (c < JOINT_OWN ? shape : featureShape).series(); series++) {
        for (int step = 0; step < shape.steps(); step++) {
          row[at + step * blocks / shape.steps()] +=
              column.at(series * shape.steps() + step) * blocks / shape.steps();
        }
        at += blocks;
      }
    }
    return row;
  }
}
