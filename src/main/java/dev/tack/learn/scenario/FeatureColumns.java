package dev.tack.learn.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns features into regressors: a number stays one, and each of the commonest words becomes a
 * column of 0 and 1.
 */
final class FeatureColumns {
  /** The numbers that stand for words begin here, and end at twice as much. */
  private static final double FIRST_WORD = 1_000_000;

  private static final int MOST_WORDS = 8;
  private static final int MOST_COLUMNS = 40;

  /**
   * One regressor.
   *
   * @param word the value that it marks; NaN if it is the feature's own number
   * @param shift how many steps later the feature is read
   */
  private record Column(int feature, double word, int shift) {}

  private final List<Column> columns = new ArrayList<>();

  /**
   * Chooses the columns from some values of each feature.
   *
   * @param neighbours whether a flag also gets columns for the step before it and the one after
   */
  FeatureColumns(List<double[]> samples, boolean neighbours) {
    for (int feature = 0; feature < samples.size(); feature++) {
      double[] seen =
          Arrays.stream(samples.get(feature)).filter(value -> !Double.isNaN(value)).toArray();
      int of = feature;
      if (Arrays.stream(seen).allMatch(value -> value == 0 || value == 1)) {
        IntStream.of(0, 1, -1)
            .limit(seen.length == 0 ? 0 : neighbours ? 3 : 1)
            .forEach(shift -> columns.add(new Column(of, 1, shift)));
      } else if (Arrays.stream(seen)
          .allMatch(
              value ->
                  value == Math.rint(value)
                      && value >= 0
                      && (value <= 12 || (value >= FIRST_WORD && value < 2 * FIRST_WORD)))) {
        // Small whole numbers may be codes, as of weekdays, or amounts.
        Map<Double, Long> counts =
            Arrays.stream(seen)
                .boxed()
                .collect(
                    Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
        counts.entrySet().stream()
            .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
            .limit(MOST_WORDS)
            .forEach(word -> columns.add(new Column(of, word.getKey(), 0)));
        if (StatUtils.max(seen) < FIRST_WORD) {
          columns.add(new Column(of, Double.NaN, 0));
        }
      } else {
        columns.add(new Column(of, Double.NaN, 0));
      }
    }
    columns.sort(Comparator.comparing(column -> column.shift != 0));
    columns.subList(Math.min(columns.size(), MOST_COLUMNS), columns.size()).clear();
  }

  int size() {
    return columns.size();
  }

  /**
   * Each column's values. A flag or a word that is not given is 0, and a number that is not given
   * stays NaN.
   */
  double[][] of(List<double[]> features) {
    return columns.stream()
        .map(
            column -> {
              double[] values = features.get(column.feature);
              double[] made = new double[values.length];
              for (int i = Math.max(0, -column.shift);
                  i < Math.min(made.length, made.length - column.shift);
                  i++) {
                made[i] =
                    Double.isNaN(column.word)
                        ? values[i]
                        : values[i + column.shift] == column.word ? 1 : 0;
              }
              return made;
            })
        .toArray(double[][]::new);
  }
}
