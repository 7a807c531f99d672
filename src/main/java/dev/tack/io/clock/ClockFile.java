package dev.tack.io.clock;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Cadence;
import dev.tack.io.shape.ColumnRoles;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.HistoryRows;
import dev.tack.io.shape.OtherSeries;
import dev.tack.io.shape.SeriesOptions;
import dev.tack.io.steps.Gathering;
import dev.tack.io.steps.Samples;
import dev.tack.io.steps.Slips;
import dev.tack.io.steps.Steps;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.TimedValues;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Members;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Reads a history file as readings or forecasts by their time. Rows stay as they are, unless an
 * option has them gathered into steps.
 */
public final class ClockFile {
  private final ClockEngine engine;
  private final HistoryOptions options;
  private final HistoryLayout layout;
  private final HistoryRows reader;
  private final InputLimits limits;
  private final LocalTimes times;
  private final List<TimedValues> rows = new ArrayList<>();

  private final List<String> warnings;

  /** Takes the features to look for, which begin with the session's own. */
  public static ClockFile read(
      Text text,
      ClockEngine engine,
      List<String> features,
      HistoryOptions options,
      InputLimits limits) {
    return text.naming(() -> new ClockFile(text, engine, features, options, limits));
  }

  public static ColumnRoles roles(ClockEngine engine, List<String> features) {
    return new ColumnRoles(
        engine.model().signals, features, engine.model().units, engine.settings.by());
  }

  private ClockFile(
      Text text,
      ClockEngine engine,
      List<String> features,
      HistoryOptions options,
      InputLimits limits) {
    options.refuse(
        "a model on a clock has its own step and its own known signals, and no rounds",
        "stepMinutes",
        "roundStart",
        "known",
        "defaultLoss",
        "rewards");
    this.engine = engine;
    this.options = options;
    this.limits = limits;
    layout = new HistoryLayout(text, roles(engine, features), options);
    ZoneId zone = requireNonNullElse(options.zoneId(), engine.settings.zone());
    reader =
        new HistoryRows(
            layout,
            options,
            true,
            ArithmeticUtils.gcd(
                engine.cadence().seconds(), zone.equals(engine.settings.zone()) ? 0 : 900),
            limits);
    reader.series.forEach(this::requireColumn);
    List<HistoryRow> all = reader.read();
    if (all.isEmpty() || all.get(0).moment == null) {
      throw new InvalidInputException(
          all.isEmpty()
              ? "The file has no rows. " + String.join(" ", layout.notes.warnings())
              : "The file has no column of dates or times, which a model on a clock needs. Map one"
                  + " with column=time=HEADER.");
    }
    // A date is the session's own day, wherever the file's times are.
    times =
        new LocalTimes(
            all.stream().anyMatch(row -> row.time().withClock()) ? zone : engine.settings.zone(),
            layout.notes);
    Map<String, List<HistoryRow>> byKey =
        all.stream()
            .collect(
                Collectors.groupingBy(row -> row.key, LinkedHashMap::new, Collectors.toList()));
    Slips slips =
        new Slips(
            Collections.max(byKey.values(), Comparator.comparingInt(List::size)),
            reader.series,
            layout,
            options.holds());
    try {
      slips.explaining(() -> place(byKey));
    } catch (InvalidInputException refused) {
      // Without their keys, the members' rows contradict each other.
      throw engine.settings.isFleet() && byKey.containsKey("")
          ? new InvalidInputException(engine.settings.keysAdvice() + " " + refused.getMessage())
          : refused;
    }
    slips.remarks(true).forEach(layout.notes::warn);
    if (options.atLeast() != null && all.stream().noneMatch(row -> row.atLeast)) {
      layout.notes.warn("No row has atLeast=" + options.atLeast() + ", so none is a lower bound.");
    }
    warnings = layout.notes.warnings().stream().map(slips::safe).toList();
  }

  /** An option would fill a series that has no column with zeros, over what is on record. */
  private void requireColumn(SeriesOptions one) {
    boolean named = one.form() != SeriesOptions.Form.PLAIN || !Double.isNaN(one.missing());
    if (named
        && one.form() != SeriesOptions.Form.COUNT
        && !layout.isLong()
        && layout.headerOf(one.name()).isEmpty()) {
      throw new InvalidInputException(
          String.format(
              "An option names %s, and the file has no column for it. Map one with"
                  + " column=%s=HEADER, or leave the option out.",
              Words.quote(one.name()), one.name()));
    }
  }

  public List<TimedValues> rows() {
    return rows;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** What is said of each signal and feature. */
  public List<SeriesOptions> series() {
    return reader.series;
  }

  private List<TimedValues> place(Map<String, List<HistoryRow>> byKey) {
    long[] all =
        reader.allTimes().stream().mapToLong(time -> times.at(time).instant()).sorted().toArray();
    Timeline timeline = engine.timeline(Math.max(0, all[0]));
    ClockCalls.requireTimes(timeline, all[0], all[all.length - 1]);
    if (timeline.isWithinDay()
        && all.length > 1
        && reader.allTimes().stream().noneMatch(Moment::withClock)) {
      throw new InvalidInputException(
          "The rows have dates and no times, and a step is "
              + Cadence.words(timeline.seconds())
              + ". Give each row its time of day.");
    }
    boolean wholeDays = options.missing() != null;
    int first = timeline.stepAt(wholeDays ? midnight(all[0], 0) : all[0]);
    int last =
        timeline.stepAt(wholeDays ? midnight(all[all.length - 1], 1) - 1 : all[all.length - 1]);
    IntPredicate gathers =
        i -> options.holds() || options.hasEvents() || Gathering.isNeededFor(reader.series.get(i));
    Gathering gathering =
        IntStream.range(0, reader.series.size()).anyMatch(gathers)
            ? new Gathering(steps(timeline), first, last, layout.notes)
            : null;
    OtherSeries others = new OtherSeries(layout, layout.notes);
    if (options.hasEvents() || options.holds()) {
      others.doubt(!options.hasEvents());
    }
    long usual = Samples.spacing(all);
    byKey.forEach(
        (key, given) -> {
          List<HistoryRow> own =
              times.place(
                  timeline.isWithinDay() && !options.hasEvents() ? withoutJitter(given) : given);
          own =
              options.hasEvents()
                  ? own
                  : others.withoutRepeats(own, row -> row.time().instant(), row -> false);
          own.forEach(
              row ->
                  add(
                      key,
                      row.time().instant(),
                      row.time().length(),
                      row.atLeast,
                      i ->
                          gathers.test(i)
                              ? Double.NaN
                              : reader.series.get(i).converted(row.value(i), 1, 1)));
          if (gathering != null) {
            gather(key, own, gathering, gathers, timeline, first, usual);
          }
        });
    if (options.hasEvents()) {
      noteEdges(timeline, all, usual);
      addZeros(byKey.keySet(), timeline, first, last);
    }
    return rows;
  }

  private long midnight(long time, int daysLater) {
    ZoneId zone = engine.settings.zone();
    return LocalDate.ofInstant(Instant.ofEpochSecond(time), zone)
        .plusDays(daysLater)
        .atStartOfDay(zone)
        .toEpochSecond();
  }

  private static Steps steps(Timeline timeline) {
    Map<Long, Long> starts = new HashMap<>();
    return new Steps() {
      @Override
      public long at(long time) {
        return timeline.stepAt(time);
      }

      @Override
      public long start(long step) {
        return timeline.isWithinDay()
            ? timeline.start((int) step)
            : starts.computeIfAbsent(step, any -> timeline.start((int) step));
      }
    };
  }

  private List<HistoryRow> withoutJitter(List<HistoryRow> own) {
    Spacing spacing = Spacing.of(() -> Stream.of(own));
    if (spacing.uneven() == null && spacing.unit() < Moment.DAY) {
      own.forEach(row -> row.moment = row.time().at(spacing.snap(row.time().local())));
    } else if (spacing.uneven() != null
        && !options.holds()
        && options.counter() == null
        && options.missing() == null
        && !layout.isLong()) {
      layout.notes.warn(
          "The rows are at uneven times. A step has the mean of its rows, and one without a row has"
              + " no reading. If each value lasts until the next row, add fill=hold.");
    }
    return own;
  }

  private void gather(
      String key,
      List<HistoryRow> own,
      Gathering gathering,
      IntPredicate gathers,
      Timeline timeline,
      int first,
      long usual) {
    double[][] values =
        IntStream.range(0, reader.series.size())
            .mapToObj(
                i ->
                    gathers.test(i)
                        ? gathering.of(
                            reader.series.get(i),
                            Samples.of(own, i, Moment::instant),
                            options.holds(),
                            usual)
                        : new double[0])
            .toArray(double[][]::new);
    BitSet bounds = new BitSet();
    own.stream()
        .filter(row -> row.atLeast)
        .forEach(row -> bounds.set(Math.max(0, timeline.stepAt(row.time().instant()) - first)));
    for (int k = 0; k < gathering.count(); k++) {
      int at = k;
      add(
          key,
          timeline.start(first + k),
          TimedValues.WHOLE_STEP,
          bounds.get(k),
          i -> values[i].length == 0 ? Double.NaN : values[i][at]);
    }
  }

  private void add(String key, long time, long length, boolean atLeast, IntToDoubleFunction value) {
    double[] values = new double[reader.series.size()];
    Arrays.setAll(values, value);
    if (!Arrays.stream(values).allMatch(Double::isNaN)) {
      limits.allocate(20L + 3L * values.length);
      rows.add(new TimedValues(key, time, length, values, atLeast));
    }
  }

  private void noteEdges(Timeline timeline, long[] all, long usual) {
    long last = all[all.length - 1];
    if (timeline.seconds() > Moment.DAY && Math.abs(usual - timeline.seconds()) > Moment.HOUR) {
      LongStream.of(all[0], last)
          .filter(
              time ->
                  time == all[0]
                      ? midnight(time, 0) > timeline.start(timeline.stepAt(time))
                      : midnight(time, 1) < timeline.start(timeline.stepAt(time) + 1))
          .forEach(
              time ->
                  layout.notes.warn(
                      "The file has only some days of these weeks, so their totals may be too low."
                          + " Send whole weeks",
                      timeline.iso(timeline.stepAt(time))));
    }
  }

  /**
   * A member that sold nothing has no line in a till's file. Its steps are 0, unless another file
   * has told of them.
   */
  private void addZeros(Set<String> present, Timeline timeline, int first, int last) {
    ClockRecord record = engine.record;
    for (int member :
        options.where() != null || !engine.settings.isFleet()
            ? new int[0]
            : record.each().toArray()) {
      String key = record.members.key(member);
      int before = rows.size();
      for (int step = first; step <= last && !present.contains(key); step++) {
        int at = step;
        add(
            key,
            timeline.start(step),
            TimedValues.WHOLE_STEP,
            false,
            i ->
                reader.series.get(i).isAdded()
                        && Double.isNaN(record.readings.get(i).get(member, at))
                    ? 0
                    : Double.NaN);
      }
      if (rows.size() > before) {
        layout.notes.warn(
            "These members have no line in the file, so their steps are 0 where they had no"
                + " reading",
            Members.quote(key));
      }
    }
  }
}
