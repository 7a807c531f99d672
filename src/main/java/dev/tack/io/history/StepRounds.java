package dev.tack.io.history;

import static dev.tack.io.time.Moment.DAY;

import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.OtherSeries;
import dev.tack.io.table.Field;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Zones;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import dev.tack.io.time.TimedRow;
import dev.tack.mdp.InvalidInputException;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Gathers rows that are steps of a horizon into rounds. Rows that have times are placed on the
 * calendar or refused. Only those that have none are counted off.
 */
final class StepRounds {
  private final HistoryLayout layout;
  private final int horizon;
  private final HistoryOptions options;
  private final boolean fillsGaps;
  private final InputLimits limits;
  private final Notes notes;
  private final OtherSeries others;
  private final CountedRounds counted;

  StepRounds(
      HistoryLayout layout,
      int horizon,
      HistoryOptions options,
      boolean fillsGaps,
      InputLimits limits) {
    this.layout = layout;
    this.horizon = horizon;
    this.options = options;
    this.fillsGaps = fillsGaps;
    this.limits = limits;
    notes = layout.notes;
    others = new OtherSeries(layout, notes);
    counted = new CountedRounds(horizon, others, notes);
  }

  /** Takes rows in the order of their times, or without times, of their rounds. */
  List<HistoryRow> gather(List<HistoryRow> rows) {
    HistoryRow first = rows.get(0);
    if (!Double.isNaN(first.step) && !Double.isNaN(first.round)) {
      return counted.byStep(rows, row -> (long) row.round, false);
    }
    if (first.moment == null) {
      if (options.stepMinutes() != null) {
        throw new InvalidInputException(
            "stepMinutes needs a column of times, and the file has none.");
      }
      layout.requireNoUnreadTimes(horizon);
      others.doubt(true);
      return counted.inOrder(rows);
    }
    return (options.needClock() ? Optional.<List<HistoryRow>>empty() : withoutClock(rows))
        .orElseGet(() -> onClock(rows));
  }

  /** The rounds, where the rows' own numbers or dates say which steps they are. */
  private Optional<List<HistoryRow>> withoutClock(List<HistoryRow> rows) {
    if (!Double.isNaN(rows.get(0).round)
        && sizes(rows, row -> (long) row.round).allMatch(size -> size == horizon)) {
      others.withoutRepeats(
          rows,
          row -> row.time().withClock() ? List.of(row.round, row.time().instant()) : row,
          this::isDoubled);
      return Optional.of(
          counted.inOrder(
              rows.stream().sorted(Comparator.comparingDouble(row -> row.round)).toList()));
    }
    if (horizon == 1
        || rows.stream().anyMatch(row -> row.time().withClock() && row.time().local() % DAY != 0)) {
      return Optional.empty();
    }
    if (!Double.isNaN(rows.get(0).step)
        && sizes(rows, row -> row.time().day()).anyMatch(size -> size > 1)) {
      return Optional.of(counted.byStep(rows, row -> row.time().day(), fillsGaps));
    }
    if (Spacing.mode(sizes(rows, row -> row.time().day()).map(size -> -size)) == -horizon) {
      others.doubt(true);
      notes.warn(
          "The file has dates and no times, so each date's rows were taken as its steps, in their"
              + " order.");
      Map<Long, Integer> counts = new HashMap<>();
      rows.forEach(row -> row.step = counts.merge(row.time().day(), 1, Integer::sum) - 1);
      return Optional.of(counted.byStep(rows, row -> row.time().day(), true));
    }
    return byMonth(rows);
  }

  private static LongStream sizes(List<HistoryRow> rows, ToLongFunction<HistoryRow> group) {
    return rows.stream()
        .collect(Collectors.groupingBy(group::applyAsLong, Collectors.counting()))
        .values()
        .stream()
        .mapToLong(size -> size);
  }

  /** For rows that are months, quarters or years, which are not equally long. */
  private Optional<List<HistoryRow>> byMonth(List<HistoryRow> rows) {
    if (rows.stream().map(row -> row.time().time().getDayOfMonth()).distinct().count() > 1
        && rows.stream().anyMatch(row -> row.time().time().plusDays(1).getDayOfMonth() > 1)) {
      return Optional.empty();
    }
    LocalDateTime first = rows.get(0).time().time();
    ToLongFunction<HistoryRow> month =
        row -> ChronoUnit.MONTHS.between(YearMonth.from(first), YearMonth.from(row.time().time()));
    long stride =
        Spacing.mode(
            IntStream.range(1, rows.size())
                .mapToLong(i -> month.applyAsLong(rows.get(i)) - month.applyAsLong(rows.get(i - 1)))
                .filter(apart -> apart > 0));
    if (stride == 0 || rows.stream().anyMatch(row -> month.applyAsLong(row) % stride != 0)) {
      return Optional.empty();
    }
    rows.forEach(row -> row.step = (double) (month.applyAsLong(row) / stride % horizon));
    return Optional.of(
        counted.byStep(rows, row -> month.applyAsLong(row) / stride / horizon, fillsGaps));
  }

  private boolean isDoubled(HistoryRow row) {
    return isDoubled(row, options);
  }

  /** Whether a row's time is one that the clocks may have shown twice. */
  static boolean isDoubled(HistoryRow row, HistoryOptions options) {
    return row.time().offset() == null
        && row.time().withClock()
        && row.time().time().getHour() % 23 <= 4
        && Zones.goBackNear(row.time().time(), options.zoneId());
  }

  private Spacing spacingOf(List<HistoryRow> rows) {
    return Spacing.of(
        () ->
            layout.isLong()
                ? IntStream.range(0, rows.get(0).costs.length)
                    .mapToObj(series -> rows.stream().filter(row -> row.speaksOf(series)).toList())
                : Stream.of(rows));
  }

  /** The rows without those that have no signal and lie between the steps of the others. */
  private List<HistoryRow> withoutStrays(List<HistoryRow> rows) {
    List<HistoryRow> valued = rows.stream().filter(row -> !row.hasNoCosts()).toList();
    if (valued.isEmpty() || valued.size() == rows.size()) {
      return rows;
    }
    Spacing spacing = spacingOf(valued);
    List<HistoryRow> kept = new ArrayList<>();
    for (HistoryRow row : rows) {
      if (!row.hasNoCosts() || spacing.inStep(row, valued.get(0))) {
        kept.add(row);
      } else {
        notes.warn(
            "Rows without a value were left out, as they lie between the steps",
            "line " + row.line);
        notes.rowsLeftOut++;
      }
    }
    return kept;
  }

  private List<HistoryRow> onClock(List<HistoryRow> rows) {
    Spacing spacing = spacingOf(rows);
    TimedRow uneven = spacing.uneven();
    if (horizon == 1
        && !options.needClock()
        && (uneven != null
            || sizes(rows, row -> row.time().instant()).filter(size -> size > 1).count()
                > 1 + rows.size() / 4000)) {
      return asRounds(rows, layout);
    }
    List<HistoryRow> kept = uneven == null || options.holds() ? rows : withoutStrays(rows);
    if (kept.size() < rows.size()) {
      return onClock(kept);
    }
    for (HistoryRow row : uneven == null && !options.holds() ? rows : List.<HistoryRow>of()) {
      long snapped = spacing.snap(row.time().local());
      if (snapped != row.time().local() && spacing.unit() < DAY) {
        notes.warn("Times that are a few seconds off were rounded.");
      }
      row.moment = row.time().at(snapped);
    }
    List<HistoryRow> distinct =
        others.withoutRepeats(rows, row -> row.time().instant(), this::isDoubled);
    if (options.holds()) {
      others.doubt(true);
    } else if (uneven != null) {
      return byTimeOfDay(distinct, uneven, spacing);
    }
    RoundGrid grid = RoundGrid.of(distinct, horizon, spacing, options);
    describe(grid, uneven == null ? spacing.usual() : 0);
    return new ClockRounds(grid, fillsGaps, limits, notes).gather(distinct, options.holds());
  }

  /** Rows that are whole rounds, such as trips, may have any times. */
  static List<HistoryRow> asRounds(List<HistoryRow> rows, HistoryLayout layout) {
    long shared =
        IntStream.range(1, rows.size())
            .filter(
                i ->
                    rows.get(i).moment != null && rows.get(i).time().equals(rows.get(i - 1).moment))
            .count();
    if (shared > 0 && layout.column(Field.ROUND) < 0) {
      layout.notes.warn(
          shared + " rows have the time of the one before, and each is a round of its own.");
      new OtherSeries(layout, layout.notes).doubt(false);
    }
    return rows;
  }

  /**
   * Uneven rows are steps only if they come at as many fixed times a day as the horizon has steps.
   */
  private List<HistoryRow> byTimeOfDay(List<HistoryRow> rows, TimedRow uneven, Spacing spacing) {
    long[] times =
        rows.stream()
            .mapToLong(row -> Math.floorMod(row.time().local(), DAY))
            .distinct()
            .sorted()
            .toArray();
    if (times.length != horizon || options.needClock()) {
      others.doubt(true);
      throw uneven.fault(
          String.format(
              "the rows are at uneven times: %s is not a step of %s after the one before. If each"
                  + " value lasts until the next row, add fill=hold.",
              uneven.time().iso(), Moment.span(spacing.usual())));
    }
    notes.warn(
        String.format(
            "The rows come at %s uneven times of each day, which were taken as its steps.",
            horizon));
    rows.forEach(
        row -> row.step = Arrays.binarySearch(times, Math.floorMod(row.time().local(), DAY)));
    return counted.byStep(rows, row -> row.time().day(), fillsGaps);
  }

  private void describe(RoundGrid grid, long spacing) {
    notes.step = grid.step();
    Stream.of("fill", "roundStart").forEach(notes::heed);
    if (spacing > 0 && grid.step() > spacing) {
      notes.warn(
          String.format(
              "The rows are closer together than the steps of %s, so each step has their mean.%s",
              Moment.span(grid.step()),
              options.stepMinutes() == null && spacing % 60 == 0
                  ? " For a step a row, add stepMinutes=" + spacing / 60 + "."
                  : ""));
    }
    if (grid.step() < spacing && !options.holds()) {
      notes.warn(
          "The rows are further apart than the steps. If each value lasts until the next row, add"
              + " fill=hold.");
    }
    if (!grid.hasCalendarDays() && options.roundStart() == null) {
      notes.warn(
          String.format(
              "A round is %s steps of %s, which is not a calendar day.%s",
              horizon,
              Moment.span(grid.step()),
              grid.period() < DAY && horizon > 1
                  ? " For one round a day, add its time, as in roundStart=18:00."
                  : ""));
    }
  }
}
