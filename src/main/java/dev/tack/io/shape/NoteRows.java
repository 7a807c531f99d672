package dev.tack.io.shape;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.numeric.Vectors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the rows that people put around their data from the data: totals, units, notes, and the
 * header once more.
 */
final class NoteRows {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)(grand |sub-?|daily |monthly"
              + " )?(totals?|sum|summe|gesamt\\w*|average|avg|mean|mittel\\w*|durchschnitt|median|min(imum)?|max(imum)?)\\b.*");

  /** A last row without a label is taken for a total only below this many others. */
  private static final int LEAST_SUMMED = 5;

  private NoteRows() {}

  /**
   * For a row that has no readable time, or a table that has none: what it is instead; null if it
   * must be data.
   *
   * @param first whether no data have come yet
   */
  static @Nullable String describe(
      CsvTable.Row row, HistoryLayout layout, boolean timed, boolean first) {
    if (!layout.isBare() && row.cells().equals(layout.table.header().cells())) {
      return "the header";
    }
    if (layout.isLong() && !timed) {
      return null;
    }
    Stream<String> labels =
        IntStream.range(0, row.cells().size())
            .filter(c -> !row.cell(c).isEmpty())
            .limit(timed ? Long.MAX_VALUE : first ? 0 : 1)
            .filter(c -> timed || !layout.isFeature(c))
            .mapToObj(row::cell);
    if (labels.anyMatch(
        cell -> Character.isLetter(cell.charAt(0)) && TOTAL.matcher(cell).matches())) {
      return "a total";
    }
    boolean words =
        timed
            || (first
                && layout.values.keySet().stream()
                    .anyMatch(c -> !layout.isFeature(c) && !CsvNumbers.isGap(row.cell(c))));
    return words && row.cells().stream().noneMatch(CsvNumbers::isNumber) ? "no numbers" : null;
  }

  /**
   * Whether a last row that has no time has, for each series, no value or the sum or the mean of
   * the others.
   */
  static boolean endsInTotals(List<HistoryRow> rows, IntPredicate matters) {
    HistoryRow last = rows.get(rows.size() - 1);
    return IntStream.range(0, last.costs.length)
        .filter(matters)
        .allMatch(
            i -> {
              DoubleSummaryStatistics others =
                  rows.stream()
                      .limit(rows.size() - 1L)
                      .mapToDouble(row -> row.costs[i])
                      .filter(value -> !Double.isNaN(value))
                      .summaryStatistics();
              return DoubleStream.of(others.getSum(), others.getAverage())
                  .anyMatch(total -> !(Math.abs(total - last.costs[i]) > 1e-3 * Math.abs(total)));
            });
  }

  /** Whether the last row has the sums of all the others. */
  static boolean endsInSums(List<HistoryRow> rows) {
    int count = rows.size() - 1;
    double[] last = count < LEAST_SUMMED ? new double[0] : rows.get(count).costs;
    return Vectors.maxAbs(last) > 0
        && IntStream.range(0, last.length)
            .allMatch(
                i ->
                    Math.abs(
                            rows.stream().limit(count).mapToDouble(row -> row.costs[i]).sum()
                                - last[i])
                        <= 1e-6 * Math.abs(last[i]))
        && rows.stream().limit(count).filter(row -> Vectors.maxAbs(row.costs) > 0).count()
            >= LEAST_SUMMED;
  }
}
