package dev.tack.io.table;

import dev.tack.io.request.Observation;
import dev.tack.io.request.PairReader;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/**
 * A log of past episodes, as CSV with a step in each row. Rows may come in any order if they have
 * their steps.
 *
 * @param episodes each with its steps in order, which count from 0
 * @param rounds each one's round, if the file numbers them as Tack does; else empty
 */
public record EpisodeLog(List<List<Step>> episodes, long[] rounds, List<String> warnings) {
  /** A row, and its line in the file. */
  public record Step(long line, Observation seen) {}

  /** The columns that {@link #write} gives. */
  public static final List<String> HEADER =
      List.of("round", "step", "state", "action", "next", "terminated", "observedLoss");

  private static final int WIDEST = 20_000;

  /**
   * Whether a table that was sent as an MDP is a log: it has episodes and steps, and no
   * probabilities.
   */
  static boolean isOne(Text text, ColumnMap map) {
    List<String> header =
        Stream.concat(open(text, map).header().cells().stream(), map.headers().keySet().stream())
            .toList();
    return Field.score(header, EnumSet.of(Field.ROUND, Field.EPISODE)) > 0
        && Field.score(header, EnumSet.of(Field.STATE, Field.ACTION)) == 2
        && Field.score(header, EnumSet.of(Field.PROBABILITY)) == 0;
  }

  private static CsvTable open(Text text, ColumnMap map) {
    return CsvTable.open(
        text, WIDEST, cells -> Field.score(cells, LogRows.FIELDS) + map.score(cells));
  }

  public static EpisodeLog read(Text text, ColumnMap map, InputLimits limits) {
    return new LogRows(open(text, map), map, limits).read();
  }

  /**
   * Its episodes as a session's rounds: from the given one, or else the file's own first, or else
   * the open one.
   */
  public Batch toBatch(PairReader pairs, @Nullable Long round) {
    return new Batch(
        round != null || rounds.length == 0 ? round : Long.valueOf(rounds[0]),
        episodes.stream()
            .map(
                steps ->
                    new Batch.Entry(
                        new Costs.Observed(
                            steps.stream()
                                .map(step -> step.seen.resolve("CSV line " + step.line, pairs))
                                .toList()),
                        null,
                        null,
                        null))
            .toList(),
        warnings,
        rounds);
  }

  /**
   * Writes a round's steps under the {@link #HEADER}. A round in which nothing was seen has one
   * row, with its number alone.
   */
  public static void write(CSVPrinter csv, long round, List<Observation> steps) throws IOException {
    if (steps.isEmpty()) {
      csv.printRecord(round, "", "", "", "", "", "");
    }
    for (Observation step : steps) {
      csv.printRecord(
          round,
          step.step(),
          cell(step.state()),
          cell(step.action()),
          step.next() == null ? "" : cell(step.next()),
          step.terminated(),
          step.loss());
    }
  }

  private static Object cell(String name) {
    return CsvTable.printed(CsvTable.safe(name));
  }
}
