package dev.tack.io.steps;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * One series' values with their times and lines, in order. A value is NaN where its row says that
 * there is none.
 */
public record Samples(long[] times, double[] values, long[] lines) {
  public static Samples of(List<HistoryRow> rows, int series, ToLongFunction<Moment> clock) {
    List<HistoryRow> own =
        rows.stream().filter(row -> series < row.series() && row.speaksOf(series)).toList();
    return new Samples(
        own.stream()
            .mapToLong(row -> row.moment == null ? row.line : clock.applyAsLong(row.moment))
            .toArray(),
        own.stream().mapToDouble(row -> row.value(series)).toArray(),
        own.stream().mapToLong(row -> row.line).toArray());
  }

  int size() {
    return times.length;
  }

  Samples keeping(IntPredicate keeps) {
    int[] kept = IntStream.range(0, size()).filter(keeps).toArray();
    return new Samples(
        Arrays.stream(kept).mapToLong(i -> times[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(kept).mapToLong(i -> lines[i]).toArray());
  }

  Samples valued() {
    return keeping(i -> !Double.isNaN(values[i]));
  }

  /** The commonest distance from one time to the next; 0 for a single time. */
  long spacing() {
    return spacing(times);
  }

  public static long spacing(long[] times) {
    return Spacing.mode(
        IntStream.range(1, times.length)
            .mapToLong(i -> times[i] - times[i - 1])
            .filter(apart -> apart > 0));
  }
}
