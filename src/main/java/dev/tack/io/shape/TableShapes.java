package dev.tack.io.shape;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.time.NumberedTimes;
import dev.tack.io.time.TimeColumn;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns tables whose times are spread over their columns into ones with a time on each row. */
final class TableShapes {
  /** The column that holds the values of a table that had a row for each day. */
  static final String VALUE = "value of the step";

  /** Fewer columns with times or numbers for headers are not taken for the steps of a day. */
  private static final int LEAST_CLOCKS = 3;

  private static final int LEAST_NUMBERS = 12;

  private TableShapes() {}

  /**
   * The columns whose headers are times of day, or count through one; none if there are too few.
   */
  static int[] stepColumns(List<String> headers, int horizon, Predicate<String> known) {
    int[] clocks =
        IntStream.range(0, headers.size())
            .filter(c -> !known.test(headers.get(c)) && TimeColumn.isClock(headers.get(c)))
            .toArray();
    int[] numbers =
        IntStream.range(0, headers.size())
            .filter(c -> !known.test(headers.get(c)) && NumberedTimes.number(headers.get(c)) >= 0)
            .toArray();
    boolean counts =
        numbers.length >= Math.max(LEAST_CLOCKS, Math.min(LEAST_NUMBERS, horizon))
            && NumberedTimes.number(headers.get(numbers[0])) <= 1
            && NumberedTimes.number(headers.get(numbers[numbers.length - 1])) >= numbers.length - 2
            && IntStream.range(1, numbers.length)
                .map(
                    i ->
                        NumberedTimes.number(headers.get(numbers[i]))
                            - NumberedTimes.number(headers.get(numbers[i - 1])))
                .allMatch(move -> move == 0 || move == 1);
    return horizon == 0
        ? new int[0]
        : clocks.length >= LEAST_CLOCKS ? clocks : counts ? numbers : new int[0];
  }

  /** A row for each day becomes a row for each of its cells. */
  static CsvTable withRowForEachStep(CsvTable table, int[] steps) {
    List<String> headers = table.header().cells();
    int[] rest =
        IntStream.range(0, headers.size()).filter(c -> Arrays.binarySearch(steps, c) < 0).toArray();
    boolean clocks = TimeColumn.isClock(headers.get(steps[0]));
    List<String> labels =
        Arrays.stream(steps)
            .mapToObj(headers::get)
            .collect(Collectors.toCollection(ArrayList::new));
    labels.set(
        steps.length - 1, labels.get(steps.length - 1).replaceFirst("^0?0:00(:00)?$", "24:00"));
    return table.reshaped(
        Stream.concat(
                Arrays.stream(rest).mapToObj(headers::get),
                Stream.of(clocks ? "time of day" : "part of the day", VALUE))
            .toList(),
        row ->
            IntStream.range(0, steps.length)
                .filter(i -> !CsvNumbers.isGap(row.cell(steps[i])))
                .mapToObj(
                    i ->
                        new CsvTable.Row(
                            row.line(), beside(row, rest, labels.get(i), row.cell(steps[i]))))
                .toList());
  }

  /** Some of a row's cells and two more. It copies none, as a wide row becomes many. */
  private static List<String> beside(CsvTable.Row row, int[] kept, String label, String value) {
    return new AbstractList<>() {
      @Override
      public String get(int c) {
        return c < kept.length ? row.cell(kept[c]) : c == kept.length ? label : value;
      }

      @Override
      public int size() {
        return kept.length + 2;
      }
    };
  }

  /**
   * Columns for the year, and for the month and the day or else the ISO week, get one more beside
   * them, for the date.
   */
  static CsvTable withDate(CsvTable table) {
    List<String> plain = table.header().cells().stream().map(CsvTable::plain).toList();
    int[] parts =
        Stream.of(Field.YEAR, Field.MONTH, Field.DAY)
            .mapToInt(part -> part.firstIn(plain))
            .toArray();
    int week = Arrays.stream(parts).anyMatch(c -> c < 0) ? Field.WEEK.firstIn(plain) : -1;
    if (parts[0] < 0
        || (week < 0 ? parts[1] < 0 || parts[2] < 0 : parts[2] >= 0 || plain.contains("weekday"))
        || plain.stream().anyMatch(header -> header.matches(".*(date|time|datum).*"))) {
      return table;
    }
    return table.reshaped(
        Stream.concat(table.header().cells().stream(), Stream.of("date")).toList(),
        row -> {
          String date =
              week >= 0
                  ? row.cell(parts[0]) + "-W" + row.cell(week).replaceFirst("(?i)^k?w ?", "")
                  : row.cell(parts[1]).matches("\\d+")
                      ? String.join("-", row.cell(parts[0]), row.cell(parts[1]), row.cell(parts[2]))
                      : String.join(
                          " ", row.cell(parts[2]), row.cell(parts[1]), row.cell(parts[0]));
          return List.of(
              new CsvTable.Row(
                  row.line(),
                  Stream.concat(
                          IntStream.range(0, plain.size()).mapToObj(row::cell), Stream.of(date))
                      .toList(),
                  row.untrimmed()));
        });
  }
}
