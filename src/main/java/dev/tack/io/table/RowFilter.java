package dev.tack.io.table;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The rows that a user wants: {@code where=HEADER=VALUE}, any number of times. Several values for
 * one header are alternatives.
 */
public record RowFilter(Map<Integer, Set<String>> wanted) {
  public static RowFilter parse(String option, List<String> given, CsvTable.Row header) {
    Map<Integer, Set<String>> wanted = new LinkedHashMap<>();
    for (String one : given) {
      int split =
          IntStream.range(1, one.length())
              .filter(
                  i ->
                      one.charAt(i) == '='
                          && ColumnMap.findOne(header, one.substring(0, i).strip()) >= 0)
              .findFirst()
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          String.format(
                              "%s is %s. It must be HEADER=VALUE, for a header of the file. %s",
                              option,
                              Words.quote(one),
                              Suggestions.advice(one.split("=", 2)[0], header.cells()))));
      wanted
          .computeIfAbsent(
              ColumnMap.findOne(header, one.substring(0, split).strip()),
              column -> new LinkedHashSet<>())
          .add(Words.spaced(one.substring(split + 1)).strip());
    }
    return new RowFilter(wanted);
  }

  /** The table without the other rows. It refuses a value that no row has. */
  public CsvTable apply(CsvTable table) {
    wanted.forEach(
        (column, values) -> {
          Set<String> unseen = new LinkedHashSet<>(values);
          table.visitWhile(
              row -> {
                unseen.remove(Words.spaced(row.cell(column)));
                return !unseen.isEmpty();
              });
          if (!unseen.isEmpty()) {
            throw new InvalidInputException(
                String.format(
                    "where asks for %s, and column %s has no such row. %s",
                    Words.quote(unseen),
                    Words.quote(table.header().cell(column)),
                    Suggestions.advice(unseen.iterator().next(), table.values(column, 2000))));
          }
        });
    return wanted.isEmpty()
        ? table
        : table.reshaped(table.header().cells(), row -> keeps(row) ? List.of(row) : List.of());
  }

  public boolean keeps(CsvTable.Row row) {
    return wanted.entrySet().stream()
        .allMatch(one -> one.getValue().contains(Words.spaced(row.cell(one.getKey()))));
  }
}
