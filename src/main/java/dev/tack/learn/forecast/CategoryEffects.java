package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For features that are categories, such as weekdays or words: how far from their base the series
 * usually are under each one. A line through the categories' numbers could not tell that.
 */
final class CategoryEffects {
  /** A feature is a category while it has had only so many values, all whole. Months fit. */
  private static final int MOST = 16;

  /** A line fits two values exactly. */
  private static final int LEAST = 3;

  /** How many rounds of a category its effect is the mean of. */
  private static final double SPAN = 32;

  /**
   * A row for each feature: its values so far, or a lone NaN once it is known to be no category.
   */
  private final Slot categories;

  /** A row for each feature and category: the mean deviations, and then their count. */
  private final Slot effects;

  CategoryEffects(StateStore state) {
    categories = state.slot("categories");
    effects = state.slot("effects");
  }

  void clear() {
    categories.clearRows();
    effects.clearRows();
  }

  /**
   * The usual deviations under a feature's value, which are empty for a new one. Null if the
   * feature is no category.
   */
  double @Nullable [] of(int feature, double value) {
    int place = place(feature, value);
    return categories.row(feature).length < LEAST
        ? null
        : place < 0 ? new double[0] : effects.row(feature * MOST + place);
  }

  private int place(int feature, double value) {
    double[] known = categories.row(feature);
    return IntStream.range(0, known.length).filter(i -> known[i] == value).findFirst().orElse(-1);
  }

  /** Takes each feature's one value in a round, and the series' deviations in it. */
  void add(double[] features, double[] deviations) {
    for (int feature = 0; feature < features.length; feature++) {
      double[] known = categories.row(feature);
      double value = features[feature];
      if (Double.isNaN(value) || (known.length > 0 && Double.isNaN(known[0]))) {
        continue;
      }
      if (place(feature, value) < 0) {
        boolean fits = value == Math.rint(value) && known.length < MOST;
        categories.setRow(
            feature,
            fits
                ? DoubleStream.concat(Arrays.stream(known), DoubleStream.of(value)).toArray()
                : new double[] {Double.NaN});
      }
      int place = place(feature, value);
      if (place >= 0) {
        effects.setRow(
            feature * MOST + place,
            SeriesMemory.withOneMore(effects.row(feature * MOST + place), deviations, SPAN));
      }
    }
  }
}
