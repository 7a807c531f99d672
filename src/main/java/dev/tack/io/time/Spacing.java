package dev.tack.io.time;

import static dev.tack.io.time.Moment.DAY;
import static dev.tack.io.time.Moment.HOUR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far apart a history's rows are.
 *
 * @param unit the seconds that times must be rounded to for that, which takes out their jitter
 * @param usual the seconds from one row to the next; 0 for a single time
 * @param uneven the first row that breaks the pattern; null if the rows are even, but for gaps
 */
public record Spacing(long unit, long usual, @Nullable TimedRow uneven) {
  /**
   * Rows are even if no more than this share of their distances are gaps. A tariff listed at its
   * changes has half or more.
   */
  private static final double MOST_GAPS = 0.4;

  /** Jitter is at most this many seconds, and a quarter of the distance. */
  private static final int MOST_JITTER = 60;

  /** Takes each series' rows, in order. The spacing is that of the coarsest. */
  public static Spacing of(Supplier<Stream<? extends List<? extends TimedRow>>> series) {
    // A time such as 08:59:59 is the last second of its hour, and not a second early.
    boolean lastSeconds =
        series
            .get()
            .flatMap(List::stream)
            .allMatch(row -> Math.floorMod(row.time().local(), 60) == 59);
    List<Spacing> tried = new ArrayList<>();
    for (long unit : new long[] {lastSeconds ? 1 : 60, 1, 300, DAY}) {
      Spacing all =
          series
              .get()
              .map(rows -> of(rows, unit))
              .max(
                  Comparator.<Spacing, Boolean>comparing(one -> one.uneven != null)
                      .thenComparingLong(Spacing::usual))
              .orElseThrow();
      if (all.uneven == null) {
        return all;
      }
      tried.add(all);
    }
    return tried.get(0);
  }

  private static Spacing of(List<? extends TimedRow> rows, long unit) {
    Spacing rounding = new Spacing(unit, 0, null);
    long[] apart = new long[rows.size()];
    for (int i = 1; i < apart.length; i++) {
      Moment one = rows.get(i - 1).time();
      Moment next = rows.get(i).time();
      apart[i] =
          Objects.equals(one.offset(), next.offset())
              ? rounding.snap(next.local()) - rounding.snap(one.local())
              : 0;
      if (unit == DAY && one.day() == next.day() && one.local() != next.local()) {
        return new Spacing(unit, DAY, rows.get(i));
      }
    }
    int[] moves = IntStream.range(1, apart.length).filter(i -> apart[i] > 0).toArray();
    long usual = mode(Arrays.stream(moves).mapToLong(i -> apart[i]));
    // A file may change from hours to quarter hours half way.
    IntPredicate fits =
        k ->
            apart[moves[k]] == usual
                || (apart[moves[k]] <= HOUR
                    && HOUR % apart[moves[k]] == 0
                    && k > 1
                    && apart[moves[k - 1]] == apart[moves[k]]
                    && apart[moves[k - 2]] == apart[moves[k]]);
    long finest =
        IntStream.range(0, moves.length)
            .filter(fits)
            .mapToLong(k -> apart[moves[k]])
            .min()
            .orElse(1);
    int[] gaps =
        IntStream.range(0, moves.length).filter(fits.negate()).map(k -> moves[k]).toArray();
    long jitter = unit == DAY ? DAY : Math.min(MOST_JITTER, usual / 4);
    return new Spacing(
        unit,
        usual,
        Stream.concat(
                Arrays.stream(gaps)
                    .filter(
                        i ->
                            apart[i] % finest != 0
                                || gaps.length > Math.max(1, MOST_GAPS * moves.length))
                    .mapToObj(rows::get),
                rows.stream()
                    .filter(
                        row ->
                            Math.abs(rounding.snap(row.time().local()) - row.time().local())
                                > jitter))
            .findFirst()
            .orElse(null));
  }

  /** Whether a row lies a whole number of steps from another, but for its jitter. */
  public boolean inStep(TimedRow row, TimedRow other) {
    long snapped = snap(row.time().local());
    return usual > 0
        && (snapped - snap(other.time().local())) % usual == 0
        && (unit < DAY || Math.abs(row.time().local() - other.time().local()) % DAY == 0);
  }

  /** A time without its jitter. Of rows that come once a day, only the date counts. */
  public long snap(long local) {
    return unit == DAY
        ? Math.floorDiv(local + MOST_JITTER, DAY) * DAY
        : Math.floorDiv(local + unit / 2, unit) * unit;
  }

  /** The commonest number, or the least of several; 0 of none. */
  public static long mode(LongStream numbers) {
    return numbers
        .boxed()
        .collect(Collectors.groupingBy(number -> number, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0L);
  }
}
