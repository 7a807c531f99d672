package dev.tack.io.table;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The user's word on which header holds what: {@code column=NAME=HEADER}, any number of times. */
public record ColumnMap(Map<String, String> headers) {
  public static final ColumnMap NONE = new ColumnMap(Map.of());

  public static ColumnMap parse(@Nullable List<String> given) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String one : requireNonNullElse(given, List.<String>of())) {
      int split = one.indexOf('=');
      if (split < 1) {
        throw new InvalidInputException(
            "column is "
                + Words.quote(one)
                + ". It must be NAME=HEADER, such as price=Day-ahead Price.");
      }
      if (headers.put(one.substring(0, split).strip(), one.substring(split + 1).strip()) != null) {
        throw new InvalidInputException(
            "column maps " + Words.quote(one.substring(0, split)) + " twice. Remove one.");
      }
    }
    return new ColumnMap(headers);
  }

  /** How many of the mapped headers a line has. */
  public int score(List<String> cells) {
    return (int) headers.values().stream().filter(header -> find(cells, header) >= 0).count();
  }

  /** Each mapped name's column. */
  public Map<String, Integer> columns(CsvTable.Row header) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    headers.forEach(
        (name, wanted) -> {
          int column = findOne(header, wanted);
          if (column < 0) {
            throw header.fault(
                String.format(
                    "column maps %s to %s, which the header lacks. %s",
                    Words.quote(name),
                    Words.quote(wanted),
                    Suggestions.advice(wanted, header.cells())));
          }
          columns.put(name, column);
        });
    return columns;
  }

  /** A header's column, or -1. One that stands twice is refused. */
  public static int findOne(CsvTable.Row header, String wanted) {
    int column = find(header.cells(), wanted);
    if (column >= 0 && header.cells().lastIndexOf(header.cell(column)) != column) {
      throw header.fault(
          String.format(
              "the header %s stands twice, in columns %s and %s. Rename one in the file.",
              Words.quote(header.cell(column)),
              column + 1,
              header.cells().lastIndexOf(header.cell(column)) + 1));
    }
    return column;
  }

  private static int find(List<String> cells, String header) {
    int found = cells.indexOf(header);
    found =
        found >= 0
            ? found
            : cells.stream().map(CsvTable::plain).toList().indexOf(CsvTable.plain(header));
    if (found >= 0) {
      return found;
    }
    // The unit in brackets may be left off, where that leaves one column.
    int[] bare =
        IntStream.range(0, cells.size())
            .filter(
                c ->
                    cells.get(c).startsWith(header + " (")
                        || cells.get(c).startsWith(header + " ["))
            .toArray();
    return bare.length == 1 ? bare[0] : -1;
  }
}
