package dev.tack.io.history;

import static dev.tack.io.time.Moment.HOUR;

import dev.tack.io.shape.HistoryRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A round on the clock while it is filled: each series' mean in each step. */
final class RoundDraft {
  /** No more than this share of a round is interpolated. */
  private static final double MOST_FILLED = 1 / 8.0;

  /** The first row that has a part in it. */
  final HistoryRow first;

  /** The rows whose own times lie in it. */
  final List<HistoryRow> rows = new ArrayList<>();

  private final RoundGrid grid;
  private final double[][] means;
  private final double[][] weights;

  RoundDraft(HistoryRow first, RoundGrid grid) {
    this.first = first;
    this.grid = grid;
    weights = new double[first.series()][grid.horizon()];
    means = new double[first.series()][grid.horizon()];
  }

  /** Takes a value that lasts for a share of a step. A gap changes nothing. */
  void add(int series, int step, double value, double share) {
    if (!Double.isNaN(value)) {
      weights[series][step] += share;
      means[series][step] =
          weights[series][step] == share
              ? value
              : means[series][step] + (value - means[series][step]) * share / weights[series][step];
    }
  }

  /** A step needs values for half of its time. */
  private boolean lacks(int series, int step) {
    return weights[series][step] < 0.5;
  }

  boolean hasCostsIn(int step) {
    return IntStream.range(0, first.costs.length).anyMatch(series -> !lacks(series, step));
  }

  /** Whether no gap of a series is longer than an hour, and all together are a small part. */
  boolean fillable(int series) {
    int run = 0;
    int missing = 0;
    for (int step = 0; step < grid.horizon(); step++) {
      run = lacks(series, step) ? run + 1 : 0;
      missing += lacks(series, step) ? 1 : 0;
      if (run * grid.step() > HOUR) {
        return false;
      }
    }
    return missing < grid.horizon() && missing <= Math.max(1, MOST_FILLED * grid.horizon());
  }

  /**
   * Fills a series' gaps, and names the first step of each. At a round's edge the nearest value is
   * kept, so that no round draws on the next.
   */
  void interpolate(int series, IntConsumer filled) {
    double[] values = means[series];
    for (int i = 0; i < values.length; i++) {
      int next = i;
      while (next < values.length && lacks(series, next)) {
        next++;
      }
      if (next > i) {
        double after = values[next < values.length ? next : i - 1];
        double before = i > 0 ? values[i - 1] : after;
        for (int k = i; k < next; k++) {
          values[k] = before + (after - before) * (k - i + 1) / (next - i + 1);
          weights[series][k] = 1;
        }
        filled.accept(i);
      }
    }
  }

  HistoryRow toRound() {
    HistoryRow round = first.roundOf(grid.horizon());
    int costs = first.costs.length;
    int features = first.features.length;
    Arrays.setAll(round.costs, i -> mean(i % costs, i / costs));
    Arrays.setAll(round.features, i -> mean(costs + i % features, i / features));
    return round;
  }

  private double mean(int series, int step) {
    return lacks(series, step) ? Double.NaN : means[series][step];
  }
}
