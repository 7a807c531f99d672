package dev.tack.io.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.json.JsonInput;
import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.request.RoundConditions;
import dev.tack.io.shape.ColumnRole;
import dev.tack.io.shape.ColumnRoles;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.HistoryRows;
import dev.tack.io.steps.Slips;
import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.EpisodeLog;
import dev.tack.io.table.Field;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Records;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.io.time.Spacing;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a history from CSV: {@link HistoryLayout} finds what the columns hold, {@link HistoryRows}
 * reads and orders the rows, and {@link StepRounds} gathers steps into rounds.
 */
public final class HistoryReader {
  private final HistoryLayout layout;
  private final PairReader pairs;
  private final HistoryOptions options;
  private final boolean partial;
  private final Notes notes;

  private final CostReader costReader;

  private HistoryReader(HistoryLayout layout, CostReader reader, HistoryOptions options) {
    this.layout = layout;
    pairs = reader.pairs();
    partial = reader.partial();
    this.options = options;
    notes = layout.notes;
    costReader = reader;
    if (options.known() != null && layout.kind != ColumnRole.Kind.SIGNAL) {
      throw new InvalidInputException(
          "known names signals, and this is a table of pairs. Leave it out.");
    }
  }

  /** A session's rounds: a history, or where its transitions are learnt, a log of episodes. */
  public static Batch batch(
      Text text,
      CostReader reader,
      HistoryOptions options,
      @Nullable Long round,
      InputLimits limits) {
    if (!reader.pairs().problem().takesMoves()) {
      return read(text, reader, options, round, limits).batch();
    }
    List<String> idle =
        Records.given(options).keySet().stream().filter(name -> !name.equals("column")).toList();
    if (!idle.isEmpty()) {
      throw new InvalidInputException(
          "A log of episodes takes no " + Words.quote(idle) + ". Leave that out.");
    }
    return EpisodeLog.read(text, options.columns(), limits).toBatch(reader.pairs(), round);
  }

  /** The round is the first one, where no column says it. */
  public static History read(
      Text text,
      CostReader reader,
      HistoryOptions options,
      @Nullable Long round,
      InputLimits limits) {
    return text.naming(
        () ->
            new HistoryReader(
                    new HistoryLayout(text, new ColumnRoles(reader), options), reader, options)
                .read(round, limits));
  }

  private History read(@Nullable Long given, InputLimits limits) {
    if (layout.kind == ColumnRole.Kind.SIGNAL
        && (options.defaultLoss() != null || options.areRewards())) {
      throw new InvalidInputException(
          "defaultLoss and rewards are for a table of pairs, and this one has signals. Leave them"
              + " out.");
    }
    HistoryRows reader =
        new HistoryRows(
            layout, options, partial, EvenRows.finestStep(options, pairs.mdp().horizon()), limits);
    List<HistoryRow> rows = reader.read();
    Slips slips =
        new Slips(
            rows,
            reader.areSeries() && !layout.isTacks() ? reader.series : List.of(),
            layout,
            options.holds());
    return slips.explaining(
        () ->
            read(
                reader,
                new EvenRows(reader, layout, options, pairs.mdp().horizon(), limits).of(rows),
                slips,
                given,
                limits));
  }

  private History read(
      HistoryRows reader,
      List<HistoryRow> rows,
      Slips slips,
      @Nullable Long given,
      InputLimits limits) {
    requireValues(rows);
    List<HistoryRow> rounds;
    if (reader.areSteps()) {
      rounds =
          new StepRounds(layout, pairs.mdp().horizon(), options, !partial, limits).gather(rows);
    } else if (options.stepMinutes() == null || options.hasEvents()) {
      rounds = StepRounds.asRounds(rows, layout);
    } else {
      throw new InvalidInputException(
          "stepMinutes is for rows that are steps of a horizon, and here each row is a round. Leave"
              + " it out.");
    }
    if (layout.kind == ColumnRole.Kind.SIGNAL && layout.column(Field.ROUND) < 0) {
      rounds = withoutEmpty(rounds);
    }
    warnOfIdleOptions(rows.get(0).moment != null);
    if (rounds.isEmpty()) {
      throw noRound();
    }
    limits.requireBatch(rounds.size(), rounds.get(0).costs.length);

    List<Batch.Entry> entries = rounds.stream().map(round -> entry(round, limits)).toList();
    warnOfCarriedGaps(rounds);
    Long first = firstRound(rounds, given, reader.areSteps() && notes.step > 0);
    long[] numbers =
        layout.isTacks() && rounds.get(0).round > 0
            ? rounds.stream().mapToLong(round -> (long) round.round).toArray()
            : new long[0];
    if (numbers.length > 0) {
      limits.requireBatch(
          (int) Math.min(Integer.MAX_VALUE, numbers[numbers.length - 1] - numbers[0] + 1), 0);
    }
    slips.remarks(partial || notes.rowsLeftOut > 0).forEach(notes::warn);
    return new History(
        new Batch(first, entries, notes.warnings().stream().map(slips::safe).toList(), numbers),
        costReader.settings(),
        Reading.of(
            rounds,
            pairs.mdp().horizon(),
            zone(rows),
            (double) notes.rowsLeftOut / rows.size(),
            notes.step,
            reader.series.stream().limit(pairs.signals().size()).toList()));
  }

  /**
   * A state that is carried goes on from the last round that is there, however long ago that was.
   */
  private void warnOfCarriedGaps(List<HistoryRow> rounds) {
    if (pairs.problem().carriesState() && rounds.stream().allMatch(round -> round.moment != null)) {
      IntToLongFunction apart =
          i -> rounds.get(i).time().local() - rounds.get(i - 1).time().local();
      long usual = Spacing.mode(IntStream.range(1, rounds.size()).mapToLong(apart));
      IntStream.range(1, rounds.size())
          .filter(
              i ->
                  apart.applyAsLong(i) > 1.5 * (double) usual
                      && rounds.get(i).start.isEmpty()
                      && rounds.get(i).conditions.isEmpty())
          .forEach(
              i ->
                  notes.warn(
                      "The state was carried over a gap as it stood; column=start=HEADER gives the"
                          + " true one. The gaps end at",
                      rounds.get(i).time().iso()));
    }
  }

  private InvalidInputException noRound() {
    return new InvalidInputException(
        "The file has no whole round. " + String.join(" ", notes.warnings()));
  }

  /** Names each signal and feature that no row has a value for. */
  private void requireValues(List<HistoryRow> rows) {
    if (rows.isEmpty()) {
      throw noRound();
    }
    List<String> signals =
        layout.kind == ColumnRole.Kind.SIGNAL
            ? blank(rows, ColumnRole.Kind.SIGNAL, row -> row.costs)
            : List.of();
    List<String> features =
        rows.get(0).features.length > 0
            ? blank(rows, ColumnRole.Kind.FEATURE, row -> row.features)
            : List.of();
    if (!signals.isEmpty() && !partial) {
      throw new InvalidInputException(
          String.format(
                  "No row has a value for the signal %s: its column is blank, or its rows are"
                      + " missing. %s",
                  Words.quote(signals), String.join(" ", notes.warnings()))
              .strip());
    }
    Stream.concat(signals.stream(), features.stream())
        .forEach(name -> notes.warn("No row has a value for", Words.quote(name)));
  }

  private List<String> blank(
      List<HistoryRow> rows, ColumnRole.Kind kind, Function<HistoryRow, double[]> part) {
    List<String> names = layout.roles.names(kind);
    return IntStream.range(0, names.size())
        .filter(
            i ->
                rows.stream()
                    .map(part)
                    .allMatch(
                        values ->
                            IntStream.iterate(i, at -> at < values.length, at -> at + names.size())
                                .allMatch(at -> Double.isNaN(values[at]))))
        .mapToObj(names::get)
        .toList();
  }

  private void warnOfIdleOptions(boolean timed) {
    String none = "the file has no times";
    String unplaced = timed ? "each row is a whole round, or says which step it is" : none;
    notes.warnIfUnheeded(
        "zone",
        options.zone(),
        timed ? "the file's times name no zone of their own. They were taken as they stand" : none);
    notes.warnIfUnheeded(
        "dateOrder", options.dateOrder(), timed ? "the dates can be read in one way only" : none);
    notes.warnIfUnheeded(
        "timesAre",
        options.timesAre(),
        timed ? "the rows are dates, intervals or numbered parts of a day" : none);
    notes.warnIfUnheeded("fill", options.fill(), unplaced);
    notes.warnIfUnheeded("roundStart", options.roundStart(), unplaced);
  }

  /** The user's zone, or else the offsets that the times name. */
  private @Nullable String zone(List<HistoryRow> rows) {
    List<String> offsets =
        rows.stream()
            .flatMap(row -> Stream.ofNullable(row.moment))
            .flatMap(moment -> Stream.ofNullable(moment.offset()))
            .distinct()
            .limit(3)
            .map(offset -> ZoneId.ofOffset("UTC", offset).getId())
            .toList();
    return offsets.isEmpty()
        ? null
        : requireNonNullElse(options.zone(), String.join(" and ", offsets));
  }

  private List<HistoryRow> withoutEmpty(List<HistoryRow> rounds) {
    Map<Boolean, List<HistoryRow>> byEmpty =
        rounds.stream().collect(Collectors.partitioningBy(HistoryRow::hasNoCosts));
    List<HistoryRow> empty = requireNonNull(byEmpty.get(true));
    empty.forEach(
        row ->
            notes.warn(
                "Rows with no value for any signal were left out, on line",
                Long.toString(row.line)));
    notes.rowsLeftOut += empty.size();
    return requireNonNull(byEmpty.get(false));
  }

  private Batch.Entry entry(HistoryRow round, InputLimits limits) {
    Costs costs = layout.kind == ColumnRole.Kind.SIGNAL ? signals(round) : losses(round);

    return new Batch.Entry(
        costs,
        round.moment == null ? null : round.moment.iso(),
        Arrays.stream(round.features).allMatch(Double::isNaN) ? null : round.features,
        null,
        costReader.published(costs, requireNonNullElse(options.known(), List.of())),
        conditions(round, limits));
  }

  private Input.Context conditions(HistoryRow round, InputLimits limits) {
    try {
      return !round.conditions.isEmpty()
          ? JsonInput.read(
                  Text.of(round.conditions.getBytes(UTF_8), UTF_8), limits, RoundConditions.class)
              .resolve(pairs, limits.mdp())
          : CsvNumbers.isGap(round.start)
              ? Input.Context.none()
              : pairs.index().start(Map.of(round.start, 1.0));
    } catch (InvalidInputException | UnreadableException unknown) {
      throw round.fault(String.valueOf(unknown.getMessage()));
    }
  }

  private Costs signals(HistoryRow round) {
    int each = pairs.signals().size();
    for (int i = 0; i < round.costs.length; i++) {
      if (Double.isNaN(round.costs[i]) && !partial) {
        throw round.fault(
            String.format(
                "the signal %s has no value%s, and nothing says what it was. Fill it in, remove the"
                    + " round, or use a session with partial feedback.",
                Words.quote(pairs.signals().all().get(i % each)),
                round.costs.length > each
                    ? " in step " + i / each + " of the round that begins here"
                    : ""));
      }
    }
    return new Costs.Signals(round.costs);
  }

  private Costs losses(HistoryRow round) {
    int count = pairs.mdp().pairs();
    double[] loss = round.costs;
    for (int at = 0; at < loss.length; at++) {
      double value = loss[at];
      loss[at] =
          Double.isNaN(value) && !(partial && options.defaultLoss() == null)
              ? pairs.omitted(
                  layout.isLong() ? "The round at CSV line " + round.line : "The CSV",
                  at % count,
                  options.defaultLoss())
              : value;
    }
    return new Costs.Losses(loss);
  }

  /** Rounds that lie on the clock may skip numbers, as some may be missing or incomplete. */
  private @Nullable Long firstRound(
      List<HistoryRow> rounds, @Nullable Long given, boolean maySkip) {
    if (Double.isNaN(rounds.get(0).round)) {
      return given;
    }
    for (int i = 1; i < rounds.size(); i++) {
      double gap = rounds.get(i).round - rounds.get(i - 1).round;
      if (gap < 1 || (gap > 1 && !maySkip && !(layout.isTacks() && rounds.get(0).round > 0))) {
        throw rounds
            .get(i)
            .fault(
                "round is "
                    + Words.number(rounds.get(i).round)
                    + ". Rounds are whole numbers, and each follows the last.");
      }
    }
    long first = (long) rounds.get(0).round;
    if (first == 0) {
      notes.warn("The file counts its rounds from 0, and Tack from 1.");
      return requireNonNullElse(given, 1L);
    }
    if (given != null && given != first) {
      throw new InvalidInputException(
          String.format(
              "The query says round %s, and the CSV starts at round %s. Leave one out.",
              given, first));
    }
    return first;
  }
}
