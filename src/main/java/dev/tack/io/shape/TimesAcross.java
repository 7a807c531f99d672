package dev.tack.io.shape;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.text.Stamp;
import dev.tack.io.time.TimeColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a table that has a row for each series, and its times across the top, into one with a row
 * for each value.
 */
final class TimesAcross {
  /** The column that then holds the values. */
  static final String VALUE = "value of the series";

  private static final Pattern NUMBERED = Pattern.compile("(?i)(?:d|day|w|wk|week)[_ ]?(\\d{1,6})");
  private static final int LEAST = 3;

  private TimesAcross() {}

  /**
   * The columns whose headers are dates, or count days or weeks; none if the line is not such a
   * header.
   */
  static int[] columns(List<String> headers, Predicate<String> known) {
    if (headers.size() < LEAST
        || headers.stream().anyMatch(cell -> CsvNumbers.isNumber(cell) || known.test(cell))) {
      return new int[0];
    }
    int[] dated =
        IntStream.range(0, headers.size())
            .filter(c -> Stamp.parse(headers.get(c)) != null)
            .toArray();
    int[] numbered =
        IntStream.range(0, headers.size()).filter(c -> number(headers.get(c)) >= 0).toArray();
    boolean counts =
        numbered.length >= LEAST
            && headers.stream().noneMatch(TimeColumn::namesTimes)
            && IntStream.range(1, numbered.length)
                .allMatch(
                    i ->
                        number(headers.get(numbered[i]))
                            == number(headers.get(numbered[i - 1])) + 1);
    return dated.length >= LEAST
            && Arrays.stream(dated).mapToObj(headers::get).distinct().count() == dated.length
        ? dated
        : counts ? numbered : new int[0];
  }

  private static int number(String header) {
    Matcher parts = NUMBERED.matcher(header);
    return parts.matches() ? Integer.parseInt(parts.group(1)) : -1;
  }

  /** Numbered columns have no dates, and become the rounds and steps of a horizon. */
  static CsvTable withRowForEachValue(CsvTable table, int[] times, int horizon) {
    List<String> headers = table.header().cells();
    int[] rest =
        IntStream.range(0, headers.size()).filter(c -> Arrays.binarySearch(times, c) < 0).toArray();
    boolean dated = number(headers.get(times[0])) < 0;
    List<List<String>> labels =
        IntStream.range(0, times.length)
            .mapToObj(
                i ->
                    dated
                        ? List.of(headers.get(times[i]))
                        : List.of(Integer.toString(i / horizon), Integer.toString(i % horizon)))
            .toList();
    return table.reshaped(
        Stream.of(
                Arrays.stream(rest).mapToObj(headers::get),
                dated ? Stream.of("date") : Stream.of("round", "step"),
                Stream.of(VALUE))
            .flatMap(Function.identity())
            .toList(),
        row ->
            CsvTable.isTotal(row.cell(0))
                ? List.of()
                : IntStream.range(0, times.length)
                    .mapToObj(
                        i -> {
                          List<String> cells = new ArrayList<>(rest.length + 3);
                          Arrays.stream(rest).forEach(c -> cells.add(row.cell(c)));
                          cells.addAll(labels.get(i));
                          cells.add(row.cell(times[i]));
                          return new CsvTable.Row(row.line(), cells);
                        })
                    .toList());
  }
}
