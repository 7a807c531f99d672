package dev.tack.io.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.table.Field;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
  private final List<String> warnings;

  private HistoryReader(HistoryLayout layout, CostReader reader, HistoryOptions options) {
    this.layout = layout;
    pairs = reader.pairs();
    partial = reader.partial();
    this.options = options;
    warnings = layout.warnings;
  }

  /** The round is the first one, where no column says it. */
  public static Batch read(
      Text text,
      CostReader reader,
      HistoryOptions options,
      @Nullable Long round,
      InputLimits limits) {
    return new HistoryReader(new HistoryLayout(text, reader, options), reader, options)
        .read(round, limits);
  }

  private Batch read(@Nullable Long given, InputLimits limits) {
    if (layout.kind == ColumnRole.Kind.SIGNAL
        && (options.defaultLoss() != null || options.areRewards())) {
      throw new InvalidInputException(
          "defaultLoss and rewards are for a table of pairs, and this one has signals. Leave them"
              + " out.");
    }
    HistoryRows rows = new HistoryRows(layout, pairs, options, partial, limits, warnings);
    List<HistoryRow> rounds = rows.read();
    if (rows.areSteps()) {
      rounds =
          StepRounds.of(
              rounds,
              pairs.mdp().horizon(),
              layout.kind == ColumnRole.Kind.SIGNAL ? options.stepMinutes() : null,
              !partial,
              warnings);
    } else if (options.stepMinutes() != null) {
      throw new InvalidInputException(
          "stepMinutes is for rows that are steps of a horizon, and here each row is a round. Leave"
              + " it out.");
    }
    if (layout.kind == ColumnRole.Kind.SIGNAL && layout.column(Field.ROUND) < 0) {
      rounds = withoutEmpty(rounds);
    }
    if (rounds.isEmpty()) {
      throw new InvalidInputException("The file has no whole round. " + String.join(" ", warnings));
    }
    limits.requireBatch(rounds.size(), rounds.get(0).costs.length);

    List<Batch.Entry> entries = rounds.stream().map(this::entry).toList();
    Long first = firstRound(rounds, given);
    long[] numbers =
        layout.isTacks() && rounds.get(0).round > 0
            ? rounds.stream().mapToLong(round -> (long) round.round).toArray()
            : new long[0];
    if (numbers.length > 0) {
      limits.requireBatch(
          (int) Math.min(Integer.MAX_VALUE, numbers[numbers.length - 1] - numbers[0] + 1), 0);
    }
    return new Batch(first, entries, warnings, numbers);
  }

  private List<HistoryRow> withoutEmpty(List<HistoryRow> rounds) {
    Map<Boolean, List<HistoryRow>> byEmpty =
        rounds.stream().collect(Collectors.partitioningBy(HistoryRow::hasNoCosts));
    List<HistoryRow> empty = requireNonNull(byEmpty.get(true));
    if (!empty.isEmpty()) {
      warnings.add(
          "Rows with no value for any signal were left out, on line "
              + Words.list(
                  empty.stream().limit(6).map(row -> Long.toString(row.line)).toList(),
                  empty.size())
              + ".");
    }
    return requireNonNull(byEmpty.get(false));
  }

  private Batch.Entry entry(HistoryRow round) {
    Costs costs = layout.kind == ColumnRole.Kind.SIGNAL ? signals(round) : losses(round);
    return new Batch.Entry(
        costs,
        round.moment == null ? null : round.moment.iso(),
        Arrays.stream(round.features).allMatch(Double::isNaN) ? null : round.features,
        null);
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

  private @Nullable Long firstRound(List<HistoryRow> rounds, @Nullable Long given) {
    if (Double.isNaN(rounds.get(0).round)) {
      return given;
    }
    for (int i = 1; i < rounds.size(); i++) {
      double gap = rounds.get(i).round - rounds.get(i - 1).round;
      if (gap < 1 || (gap > 1 && !(layout.isTacks() && rounds.get(0).round > 0))) {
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
      warnings.add("The file counts its rounds from 0, and Tack from 1.");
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
