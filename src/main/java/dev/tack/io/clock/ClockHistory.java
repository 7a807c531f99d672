package dev.tack.io.clock;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.history.HistoryColumns;
import dev.tack.io.history.Preview;
import dev.tack.io.history.Reading;
import dev.tack.io.json.Numbers;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.steps.SignalTotal;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Stamp;
import dev.tack.io.text.Text;
import dev.tack.io.time.Moment;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.learn.clock.Controllers;
import dev.tack.learn.clock.TimedValues;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.problem.ClockProblem;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A whole history on the record of an engine of its own, for a backtest or a preview. */
public final class ClockHistory {
  private static final int MOST_POINTS = 400;

  public final ClockEngine engine;
  public final Timeline timeline;
  public final Reading reading;
  public final List<String> warnings = new ArrayList<>();

  /** The first step that has a reading, the first that is scored, and the one after the last. */
  public final int first;

  public final int from;
  public final int end;

  private final Map<Integer, LocalTime> published;

  /** An engine for a file's options. The mapped names that mean nothing else are its features. */
  private static ClockEngine engine(
      ClockProblem problem, HistoryOptions options, ClockOptions clock) {
    List<String> by = requireNonNullElse(clock.by(), List.of());
    return new ClockEngine(
        new Controllers(requireNonNull(problem.definition().formulas())),
        new ClockSettings(
            requireNonNullElse(options.zoneId(), ClockSettings.USUAL.zone()), by, null),
        HistoryColumns.featuresIn(
            options.columns(),
            name ->
                by.contains(name)
                    || problem.model().signals.stream().anyMatch(name::equalsIgnoreCase)));
  }

  /** How a history is understood. */
  public static HistoryColumns columns(
      Text text,
      ClockProblem problem,
      HistoryOptions options,
      ClockOptions clock,
      InputLimits limits) {
    ClockEngine engine = engine(problem, options, clock);
    ForecastColumns forecasts = new ForecastColumns(engine, options, clock.forecast());
    return HistoryColumns.of(
        text,
        ClockFile.roles(engine, forecasts.features),
        forecasts.options,
        columns -> {
          ClockHistory history = new ClockHistory(text, problem, options, clock, limits);
          return new HistoryColumns(
              columns, null, null, history.reading, history.warnings, history.preview());
        });
  }

  public ClockHistory(
      Text text,
      ClockProblem problem,
      HistoryOptions options,
      ClockOptions clock,
      InputLimits limits) {
    engine = engine(problem, options, clock);
    published = clock.publishedAt(engine.model());
    ForecastColumns forecasts = new ForecastColumns(engine, options, clock.forecast());
    ClockFile file = forecasts.read(text, limits);
    ClockCalls calls =
        new ClockCalls(
            engine,
            input -> {
              limits.allocating().accept(engine.growth(input) / 2);
              engine.take(List.of(input));
            },
            limits.allocating());
    ClockRecord record = engine.record;
    calls.readings(forecasts.readings(file));
    timeline = engine.timeline();
    end =
        record.readings.stream()
                .mapToInt(lane -> lane.lastBefore(-1, Integer.MAX_VALUE))
                .max()
                .orElseThrow()
            + 1;
    first = file.rows().stream().mapToInt(row -> timeline.stepAt(row.time())).min().orElse(0);
    for (int of = 0; of < record.signals; of++) {
      if (record.readings.get(of).isUnused()) {
        throw new InvalidInputException(
            ("No row has a value for the signal "
                    + Words.quote(engine.series().get(of))
                    + ". Map its column with column=NAME=HEADER. "
                    + String.join(" ", file.warnings()))
                .strip());
      }
    }
    calls.forecasts(Stream.concat(ahead().stream(), forecasts.forecasts(file).stream()).toList());
    Notes notes = new Notes();
    from =
        clock.from() == null
            ? first
            : Math.max(
                first,
                timeline.stepFrom(
                    Math.min(
                        timeline.start(end),
                        new LocalTimes(timeline.zone(), notes).read("from", clock.from()))));
    if (from >= end) {
      throw new InvalidInputException(
          "from is "
              + Words.quote(String.valueOf(clock.from()))
              + ", and the file's last step is "
              + timeline.iso(end - 1)
              + ". Choose an earlier day.");
    }
    Stream.of(file.warnings(), calls.warnings(), notes.warnings())
        .flatMap(List::stream)
        .forEach(warnings::add);
    reading = describe(file.series());
  }

  /** What was known before each step: the known signals and the features, as they were read. */
  private List<TimedValues> ahead() {
    ClockRecord record = engine.record;
    List<TimedValues> rows = new ArrayList<>();
    for (int member :
        record.known.isEmpty() && record.series == record.signals
            ? new int[0]
            : record.each().toArray()) {
      for (int step = first; step < end; step++) {
        int at = step;
        rows.add(
            new TimedValues(
                record.members.key(member),
                timeline.start(step),
                TimedValues.WHOLE_STEP,
                IntStream.range(0, record.series)
                    .mapToDouble(
                        of ->
                            record.takesBounds(of)
                                ? Double.NaN
                                : record.readings.get(of).get(member, at))
                    .toArray(),
                false));
      }
    }
    return rows;
  }

  /** The record as a decision in a step would have seen it. */
  public RecordView viewAt(int step) {
    RecordView view = RecordView.of(engine.record, timeline, step);
    OffsetDateTime now = timeline.local(step);
    published.forEach(
        (of, time) ->
            view.published()[of] =
                timeline.stepFrom(
                    now.toLocalDate()
                        .plusDays(now.toLocalTime().isBefore(time) ? 1 : 2)
                        .atStartOfDay(timeline.zone())
                        .toEpochSecond()));
    return view;
  }

  private DoubleStream values(int of, int step) {
    return engine
        .record
        .each()
        .mapToDouble(member -> engine.record.readings.get(of).get(member, step));
  }

  private Reading describe(List<SeriesOptions> series) {
    int members = engine.record.members.size() - 1;
    IntFunction<String> time =
        step -> Stamp.iso(timeline.local(step).toLocalDateTime(), timeline.isWithinDay(), null);
    String summary =
        String.format(
            Locale.ROOT,
            "Read %,d step%s of %s%s, from %s to %s, in %s.%s",
            end - first,
            end - first == 1 ? "" : "s",
            Moment.span(timeline.seconds()),
            members == 0
                ? ""
                : String.format(Locale.ROOT, " for %,d member%s", members, members == 1 ? "" : "s"),
            time.apply(first),
            time.apply(end - 1),
            timeline.zone(),
            from == first ? "" : " Scored from " + time.apply(from) + ".");
    return new Reading(
        end - first,
        time.apply(first),
        time.apply(end - 1),
        (long) timeline.seconds(),
        timeline.zone().getId(),
        0,
        summary,
        IntStream.range(0, engine.record.signals)
            .mapToObj(
                of ->
                    SignalTotal.of(
                        series.get(of).name(),
                        series.get(of).unit(),
                        IntStream.range(first, end)
                            .boxed()
                            .flatMapToDouble(step -> values(of, step)),
                        timeline.seconds()))
            .toList());
  }

  /** Each signal's mean over stretches of the steps, and its values in the first steps. */
  private Preview preview() {
    int stride = (end - first + MOST_POINTS - 1) / MOST_POINTS;
    int day = Math.max(1, Timeline.DAY / timeline.seconds());
    int each = stride > 1 ? (stride + day - 1) / day * day : 1;
    int[] starts = IntStream.iterate(first, step -> step < end, step -> step + each).toArray();
    ToDoubleFunction<DoubleStream> mean =
        values -> values.filter(value -> !Double.isNaN(value)).average().orElse(Double.NaN);
    return new Preview(
        Arrays.stream(starts).mapToObj(step -> step - first + 1L).toList(),
        Arrays.stream(starts).mapToObj(timeline::iso).toList(),
        IntStream.range(0, Math.min(4, engine.record.signals))
            .mapToObj(
                of ->
                    new Preview.Line(
                        engine.series().get(of),
                        new Numbers(
                            Arrays.stream(starts)
                                .mapToDouble(
                                    start ->
                                        mean.applyAsDouble(
                                            IntStream.range(start, start + each)
                                                .boxed()
                                                .flatMapToDouble(step -> values(of, step))))
                                .toArray()),
                        new Numbers(
                            IntStream.range(first, first + day)
                                .mapToDouble(step -> mean.applyAsDouble(values(of, step)))
                                .toArray())))
            .toList());
  }
}
