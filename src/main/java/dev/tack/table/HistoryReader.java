package dev.tack.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.format.CostReader;
import dev.tack.format.InputLimits;
import dev.tack.format.PairReader;
import dev.tack.format.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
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

  public static Batch read(
      Text text, CostReader reader, HistoryOptions options, InputLimits limits) {
    return new HistoryReader(new HistoryLayout(text, reader, options), reader, options)
        .read(limits);
  }

  private Batch read(InputLimits limits) {
    if (layout.kind == ColumnRole.Kind.SIGNAL
        && (options.defaultLoss() != null || options.rewards())) {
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
    boolean byStep = rows.areSteps();
    List<Batch.Entry> entries = rounds.stream().map(round -> entry(round, byStep)).toList();
    Long first = firstRound(rounds);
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

  private Batch.Entry entry(HistoryRow round, boolean gathered) {
    Costs costs = layout.kind == ColumnRole.Kind.SIGNAL ? signals(round) : losses(round, gathered);
    return new Batch.Entry(
        costs,
        round.moment == null ? null : round.moment.iso(),
        Arrays.stream(round.features).allMatch(Double::isNaN) ? null : round.features,
        null);
  }

  private Costs signals(HistoryRow round) {
    int steps = round.costs.length / pairs.signals().size();
    for (int i = 0; i < round.costs.length; i++) {
      if (Double.isNaN(round.costs[i]) && !partial) {
        throw round.fault(
            "the signal "
                + Words.quote(pairs.signals().all().get(i / steps))
                + " has no value"
                + (steps > 1 ? " in step " + i % steps + " of the round that begins here" : "")
                + ", and nothing says what it was. Fill it in, remove the round, or use a session"
                + " with partial feedback.");
      }
    }
    return Costs.signals(round.costs);
  }

  /**
   * Rounds that were gathered from steps have each pair's steps together, and a loss has each
   * step's pairs.
   */
  private Costs losses(HistoryRow round, boolean gathered) {
    int count = pairs.mdp().pairs();
    int steps = round.costs.length / count;
    double[] loss = gathered ? new double[round.costs.length] : round.costs;
    for (int at = 0; at < loss.length; at++) {
      double value = round.costs[gathered ? at % count * steps + at / count : at];
      loss[at] =
          Double.isNaN(value) && !(partial && options.defaultLoss() == null)
              ? pairs.omitted(
                  layout.isLong() ? "The round at CSV line " + round.line : "The CSV",
                  at % count,
                  options.defaultLoss())
              : value;
    }
    return Costs.losses(loss);
  }

  private @Nullable Long firstRound(List<HistoryRow> rounds) {
    if (Double.isNaN(rounds.get(0).round)) {
      return options.round();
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
      return requireNonNullElse(options.round(), 1L);
    }
    if (options.round() != null && options.round() != first) {
      throw new InvalidInputException(
          "The query says round "
              + options.round()
              + ", and the CSV starts at round "
              + first
              + ". Leave one out.");
    }
    return first;
  }
}
