package dev.tack.io.history;

import static dev.tack.io.time.Moment.DAY;
import static dev.tack.io.time.Moment.WEEK;
import static java.util.Objects.requireNonNull;

import dev.tack.io.shape.ColumnRole;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.HistoryRows;
import dev.tack.io.shape.OtherSeries;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.steps.Gathering;
import dev.tack.io.steps.Samples;
import dev.tack.io.steps.Steps;
import dev.tack.io.text.InputLimits;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Before rows are gathered into rounds: converts units, and makes even steps of events, counters
 * and rows with gaps.
 */
final class EvenRows {
  /** Rows this far apart are months, which are not equally long. */
  private static final long MONTH = 28L * DAY;

  private final HistoryRows reader;
  private final HistoryLayout layout;
  private final HistoryOptions options;
  private final int horizon;
  private final InputLimits limits;

  EvenRows(
      HistoryRows reader,
      HistoryLayout layout,
      HistoryOptions options,
      int horizon,
      InputLimits limits) {
    this.reader = reader;
    this.layout = layout;
    this.options = options;
    this.horizon = Math.max(1, horizon);
    this.limits = limits;
  }

  /** A number of seconds that divides every step that events may be added into. */
  static long finestStep(HistoryOptions options, int horizon) {
    long step =
        options.stepMinutes() != null
            ? 60L * options.stepMinutes()
            : DAY % Math.max(1, horizon) == 0 ? DAY / Math.max(1, horizon) : DAY;
    return ArithmeticUtils.gcd(step, RoundGrid.clock(options));
  }

  List<HistoryRow> of(List<HistoryRow> rows) {
    List<Moment> times = reader.allTimes();
    boolean gathers =
        reader.areSeries()
            && !rows.isEmpty()
            && rows.stream().allMatch(row -> row.moment != null)
            && reader.series.stream().anyMatch(Gathering::isNeededFor);
    if (gathers
        && (options.hasEvents()
            || Samples.spacing(times.stream().mapToLong(Moment::local).toArray()) < MONTH)) {
      return gathered(rows, times);
    }
    return reader.areSeries() ? oneByOne(rows) : convertedRounds(rows);
  }

  /** Rows that have no times, or are months, stay as they are, so each is taken as one step. */
  private List<HistoryRow> oneByOne(List<HistoryRow> rows) {
    for (int i = 0; !rows.isEmpty() && i < rows.get(0).series(); i++) {
      SeriesOptions series = requireTimeless(reader.series.get(i));
      for (int k = 0; k < rows.size(); k++) {
        double value = rows.get(k).value(i);
        if (series.form() == SeriesOptions.Form.COUNTER) {
          double next = k + 1 < rows.size() ? rows.get(k + 1).value(i) : Double.NaN;
          value = next >= value ? next - value : next < value / 2 ? next : Double.NaN;
        }
        rows.get(k).set(i, series.converted(Double.isNaN(value) ? series.missing() : value, 1, 1));
      }
    }
    return options.counter() == null || rows.isEmpty() ? rows : rows.subList(0, rows.size() - 1);
  }

  /** Rows that are whole rounds have a value of each signal for each step. */
  private List<HistoryRow> convertedRounds(List<HistoryRow> rows) {
    int signals = reader.series.isEmpty() ? 0 : layout.roles.names(ColumnRole.Kind.SIGNAL).size();
    for (HistoryRow row : signals == 0 ? List.<HistoryRow>of() : rows) {
      Arrays.setAll(
          row.costs,
          at -> requireTimeless(reader.series.get(at % signals)).converted(row.costs[at], 1, 1));
    }
    return rows;
  }

  private static SeriesOptions requireTimeless(SeriesOptions series) {
    if (series.convertsByTime()
        && requireNonNull(series.from()).isEnergy() != requireNonNull(series.to()).isEnergy()) {
      throw new InvalidInputException(
          String.format(
              "%s is in %s, and the model has it in %s. To convert that, the rows need even times.",
              Words.quote(series.name()), series.from().name(), series.to().name()));
    }
    return series;
  }

  private List<HistoryRow> gathered(List<HistoryRow> given, List<Moment> times) {
    OtherSeries others = new OtherSeries(layout, layout.notes);
    Spacing spacing = Spacing.of(() -> Stream.of(given));
    boolean even = !options.hasEvents() && spacing.uneven() == null;
    LongUnaryOperator snap = local -> even ? spacing.snap(local) : local;
    List<HistoryRow> rows =
        options.hasEvents()
            ? given
            : others.withoutRepeats(
                given, row -> row.time().instant(), row -> StepRounds.isDoubled(row, options));
    if (options.hasEvents()) {
      others.doubt(false);
    }
    long[] all =
        times.stream().mapToLong(time -> snap.applyAsLong(time.local())).sorted().toArray();
    boolean dated = Arrays.stream(all).allMatch(time -> time % DAY == 0);
    long usual =
        dated
            ? (all.length > 2 && Arrays.stream(all).allMatch(time -> (time - all[0]) % WEEK == 0)
                ? WEEK
                : DAY)
            : options.hasEvents() || (!even && options.missing() == null)
                ? 0
                : Samples.spacing(all);
    long step =
        options.stepMinutes() != null
            ? 60L * options.stepMinutes()
            : RoundGrid.step(horizon, usual, options);
    if (dated && step < DAY) {
      throw new InvalidInputException(
          "The rows have dates and no times, so they cannot be put into steps of "
              + Moment.span(step)
              + ".");
    }
    long midnight = Math.floorDiv(all[0], DAY) * DAY;
    Steps steps = Steps.of(step, midnight + RoundGrid.clock(options));
    boolean wholeDays = options.hasEvents() || options.missing() != null;
    long first = steps.at(wholeDays && step < DAY ? midnight : all[0]);
    Gathering gathering =
        new Gathering(
            steps,
            first,
            steps.at(
                wholeDays && step < DAY
                    ? Math.floorDiv(all[all.length - 1], DAY) * DAY + DAY - 1
                    : all[all.length - 1]),
            layout.notes);
    HistoryRow like = rows.get(0);
    limits.allocate((long) gathering.count() * (3L * like.series() + 32));
    List<HistoryRow> made =
        IntStream.range(0, gathering.count())
            .mapToObj(
                k -> {
                  HistoryRow row =
                      new HistoryRow(like.line, like.costs.length, like.features.length);
                  row.moment =
                      new Moment(
                          steps.start(first + k),
                          null,
                          step < DAY || options.roundStart() != null,
                          0);
                  return row;
                })
            .toList();
    for (int i = 0; i < like.series(); i++) {
      double[] values =
          gathering.of(
              reader.series.get(i),
              Samples.of(rows, i, time -> snap.applyAsLong(time.local())),
              options.holds(),
              usual);
      for (int k = 0; k < values.length; k++) {
        made.get(k).set(i, values[k]);
      }
    }
    rows.stream()
        .filter(row -> !row.start.isEmpty())
        .forEach(
            row ->
                made.get((int) (steps.at(snap.applyAsLong(row.time().local())) - first)).start =
                    row.start);
    if (options.hasEvents() && options.stepMinutes() == null) {
      layout.notes.warn(
          "The rows were added into steps of "
              + Moment.span(step)
              + ". For another length, add stepMinutes=MINUTES.");
    }
    if (options.hasEvents()
        && step > DAY
        && usual != step
        && all[all.length - 1] < steps.start(first + gathering.count()) - DAY) {
      layout.notes.warn("The file ends within its last step, whose total may be too low.");
    }
    return made.stream().filter(row -> !row.hasNoCosts()).toList();
  }
}
