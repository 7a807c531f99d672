package dev.tack.io.shape;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.FeatureWords;
import dev.tack.io.text.Notes;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Deals with a file that may have several series in one column, such as two price areas, which a
 * column that was left out tells apart.
 */
public final class OtherSeries {

  private static final int VALUES_COUNTED = 1000;

  /** Only so many columns are searched for one that tells two rows apart. */
  private static final int COLUMNS_SEARCHED = 32;

  private final HistoryLayout layout;
  private final Notes notes;

  public OtherSeries(HistoryLayout layout, Notes notes) {
    this.layout = layout;
    this.notes = notes;
  }

  /**
   * Of rows in order, those that are no exact repeats. Two that share a place and differ are
   * refused, unless the clocks doubled it.
   */
  public List<HistoryRow> withoutRepeats(
      List<HistoryRow> rows, Function<HistoryRow, Object> place, Predicate<HistoryRow> doubled) {
    List<HistoryRow> kept = new ArrayList<>(rows.size());
    int first = 0;
    for (HistoryRow row : rows) {
      first =
          kept.isEmpty() || place.apply(row).equals(place.apply(kept.get(first)))
              ? first
              : kept.size();
      List<HistoryRow> twins = kept.subList(first, kept.size());
      if (twins.stream()
          .anyMatch(
              twin ->
                  IntStream.range(0, row.series())
                      .allMatch(
                          i ->
                              Double.isNaN(row.value(i))
                                  ? !row.speaksOf(i) || twin.speaksOf(i)
                                  : row.value(i) == twin.value(i)))) {
        notes.warn(
            "Exact repeats, as of a download or of an hour that the clocks double, count once",
            (row.moment == null ? "" : row.moment.iso() + " ") + "(line " + row.line + ")");
        continue;
      }
      List<HistoryRow> rivals =
          twins.stream()
              .filter(
                  twin ->
                      IntStream.range(0, row.series())
                          .anyMatch(i -> Math.abs(row.value(i) - twin.value(i)) > 0))
              .toList();
      if (rivals.size() > 1 || (rivals.size() == 1 && !doubled.test(row))) {
        throw conflict(rivals.get(0), row);
      }
      kept.add(row);
    }
    return kept;
  }

  private InvalidInputException conflict(HistoryRow one, HistoryRow other) {
    Map<Long, CsvTable.Row> cells = new HashMap<>();
    layout.table.visitWhile(
        row -> {
          if (row.line() == one.line || row.line() == other.line) {
            cells.putIfAbsent(row.line(), row);
          }
          return row.line() < Math.max(one.line, other.line);
        });
    List<CsvTable.Row> both = List.copyOf(cells.values());
    List<Integer> differing =
        layout
            .unknownColumns()
            .filter(c -> !both.get(0).cell(c).equals(both.get(both.size() - 1).cell(c)))
            .boxed()
            .sorted(
                Comparator.comparing(
                    c -> !Field.namesSeries(header(c)) && CsvNumbers.isNumber(both.get(0).cell(c))))
            .limit(COLUMNS_SEARCHED)
            .toList();
    List<Set<String>> values = layout.table.values(differing, VALUES_COUNTED);
    String advice =
        IntStream.range(0, differing.size())
            .mapToObj(i -> Map.entry(differing.get(i), values.get(i)))
            .min(
                Comparator.<Map.Entry<Integer, Set<String>>, Boolean>comparing(
                        column ->
                            !Field.namesSeries(header(column.getKey()))
                                && column.getValue().stream().allMatch(CsvNumbers::isNumber))
                    .thenComparing(column -> column.getValue().size()))
            .map(column -> advice(column.getKey(), column.getValue()))
            .orElse(
                other.moment == null || other.moment.withClock()
                    ? "No other column tells them apart, so where=HEADER=VALUE cannot. Remove one."
                    : "If they are steps of that date, add their times or numbers, or set the"
                        + " horizon to the rows of a date.");
    return other.fault(
        String.format(
            "it has the %s of line %s, and other values. %s",
            other.moment == null ? "round and step" : "time " + other.moment.iso(),
            one.line,
            advice));
  }

  private String header(int column) {
    return layout.table.header().cell(column);
  }

  private String advice(int column, Set<String> values) {
    return String.format(
        "Column %s has %s. Keep one series, as in where=%s=%s.",
        Words.quote(header(column)),
        Words.quote(values),
        header(column),
        values.stream().findFirst().orElse(""));
  }

  /**
   * For rows whose times cannot show a second series. It warns of a column of words that may name
   * several, and may refuse one whose header says so.
   */
  public void doubt(boolean refuses) {
    List<CsvTable.Row> sample = layout.table.firstRows(1);
    layout
        .unknownColumns()
        .filter(c -> Field.namesSeries(header(c)) || FeatureWords.isWord(sample.get(0).cell(c)))
        .limit(8)
        .forEach(
            c -> {
              Set<String> values = layout.table.values(c, VALUES_COUNTED);
              if (values.size() > 1 && values.size() < VALUES_COUNTED) {
                if (refuses && Field.namesSeries(header(c))) {
                  throw new InvalidInputException(
                      "The file seems to have several series. "
                          + advice(c, values)
                          + " If they are one, give each value a where of its own.");
                }
                notes.warn(
                    "The rows were read as one series, and may be several. " + advice(c, values));
              }
            });
  }
}
