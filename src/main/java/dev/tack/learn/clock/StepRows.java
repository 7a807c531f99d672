package dev.tack.learn.clock;

import dev.tack.learn.record.Members;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/** Places a call's rows, which come in any order and at any spacing, on the steps of a timeline. */
final class StepRows {
  /**
   * One member's values at one place.
   *
   * @param minute within the step; -1 for all of it
   */
  record Row(String key, int step, int minute, double[] values, boolean atLeast) {}

  private static final int HOUR = 3600;

  private final ClockEngine engine;
  private final Timeline timeline;
  private int made;
  private final Consumer<String> warn;
  private final LongConsumer allocating;
  private final List<String> names;

  StepRows(ClockEngine engine, Timeline timeline, Consumer<String> warn, LongConsumer allocating) {
    this.allocating = allocating;
    this.engine = engine;
    this.timeline = timeline;
    this.warn = warn;
    names = engine.series();
  }

  /**
   * Readings by their minute. A known signal or a feature that is coarser than the steps holds for
   * its interval.
   */
  List<Row> readings(List<TimedValues> rows) {
    return placed(rows, of -> !engine.record.takesBounds(of), true);
  }

  /** Forecasts by their step. One that is coarser holds for its interval. */
  List<Row> forecasts(List<TimedValues> rows) {
    return placed(rows, of -> true, false);
  }

  private List<Row> placed(List<TimedValues> rows, IntPredicate holds, boolean byMinute) {
    Map<String, List<TimedValues>> byKey =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    TimedValues::key, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
    List<Row> placed = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    byKey.forEach(
        (key, own) -> {
          own.sort(Comparator.comparingLong(TimedValues::time));
          NavigableMap<Long, Cell> cells = new TreeMap<>();
          for (int of = 0; of < names.size(); of++) {
            List<TimedValues> series = distinct(own, of);
            for (int i = 0; i < series.size(); i++) {
              TimedValues row = series.get(i);
              int step = timeline.stepAt(row.time());
              long length = row.length() != 0 ? row.length() : interval(series, i);
              boolean spans = length > timeline.seconds() + HOUR * (timeline.isWithinDay() ? 0 : 1);
              boolean held = spans && (row.length() > 0 || holds.test(of));
              if (spans && (!held || (length > HOUR && row.length() == 0))) {
                notes.add(
                    held
                        ? "The values of "
                            + Words.quote(names.get(of))
                            + " come further apart than the steps, so each was held until the next."
                        : "The readings of "
                            + Words.quote(names.get(of))
                            + " come further apart than the steps, and the steps between have none."
                            + " If each lasts until the next, send them as a file with fill=hold.");
              }
              int minute =
                  !byMinute || held || row.length() < 0
                      ? -1
                      : (int) ((row.time() - timeline.start(step)) / 60);
              if (minute > 0
                  && !timeline.isWithinDay()
                  && i > 0
                  && timeline.stepAt(series.get(i - 1).time()) == step) {
                notes.add(
                    "Some steps have several readings of "
                        + Words.quote(names.get(of))
                        + ", and got their mean. If they are to be added up, as sales are, send"
                        + " them as a file with sum="
                        + names.get(of)
                        + ".");
              }
              for (int at = step,
                      end =
                          held
                              ? timeline.stepFrom(
                                  row.time() + Math.min(length, 400L * Timeline.DAY))
                              : step + 1;
                  at < end;
                  at++) {
                cells
                    .computeIfAbsent(((long) at << 16) + minute + 1, any -> new Cell())
                    .add(of, row);
                if (++made % 10_000 == 0) {
                  allocating.accept(10_000L * (60 + 80 / names.size()));
                }
              }
            }
          }
          cells.forEach(
              (place, cell) ->
                  placed.add(
                      new Row(
                          key,
                          (int) (place >> 16),
                          (int) (place & 0xffff) - 1,
                          cell.means(),
                          cell.atLeast)));
        });
    notes.forEach(warn);
    placed.sort(Comparator.comparingInt(Row::step));
    return placed;
  }

  /**
   * One member's rows that have a series, without exact repeats. Two that differ at one time are
   * refused.
   */
  private List<TimedValues> distinct(List<TimedValues> rows, int of) {
    List<TimedValues> kept = new ArrayList<>();
    for (TimedValues row : rows) {
      double value = row.values()[of];
      TimedValues last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      if (Math.abs(value) > TimedValues.LARGEST) {
        throw refusal(
            row,
            of,
            "is " + Words.number(value) + ", which is too large. Give it in larger units.");
      }
      if (!Double.isNaN(value) && (last == null || last.time() != row.time())) {
        kept.add(row);
      } else if (!Double.isNaN(value) && last != null && last.values()[of] != value) {
        throw refusal(
            row,
            of,
            String.format(
                "is both %s and %s. Remove one; or if they are sales, send them as a file with"
                    + " sum=%s.",
                Words.number(last.values()[of]), Words.number(value), names.get(of)));
      }
    }
    return kept;
  }

  private InvalidInputException refusal(TimedValues row, int of, String complaint) {
    return new InvalidInputException(
        Words.quote(names.get(of))
            + (row.key().isEmpty() ? "" : " of " + Members.quote(row.key()))
            + " at "
            + Instant.ofEpochSecond(row.time()).atZone(timeline.zone()).toOffsetDateTime()
            + " "
            + complaint);
  }

  /**
   * The interval of a row, where its neighbours come at a steady spacing of at most a day; else 0.
   * Two rows alone may be two corrections, so they show one only up to an hour.
   */
  private long interval(List<TimedValues> rows, int i) {
    IntToLongFunction gap =
        k -> k < 0 || k + 1 >= rows.size() ? 0 : rows.get(k + 1).time() - rows.get(k).time();
    long after = gap.applyAsLong(i);
    long before = gap.applyAsLong(i - 1);
    long steady =
        after > 0 && (after == before || after == gap.applyAsLong(i + 1))
            ? after
            : before > 0 && before == gap.applyAsLong(i - 2)
                ? before
                : rows.size() == 2 && after + before <= HOUR ? after + before : 0;
    return !timeline.isWithinDay() || steady == 0 || Timeline.DAY % steady != 0
        ? 0
        : after > 0 ? Math.min(after, steady) : steady;
  }

  private final class Cell {
    private final double[] sums = new double[names.size()];
    private final int[] counts = new int[names.size()];
    private boolean atLeast;

    void add(int of, TimedValues row) {
      sums[of] += row.values()[of];
      counts[of]++;
      atLeast |= row.atLeast();
    }

    double[] means() {
      Arrays.setAll(sums, of -> sums[of] / counts[of]);
      return sums;
    }
  }
}
