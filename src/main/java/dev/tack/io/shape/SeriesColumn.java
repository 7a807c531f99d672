package dev.tack.io.shape;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.numeric.IntList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * In a long table, the column that says which signal or feature a row is of. A mapping may give a
 * series the name that the file has for it.
 */
record SeriesColumn(int column, Map<String, String> names) {
  /**
   * Takes the mappings that name no header, and finds the column that has one of them as a value.
   * Null if none does.
   */
  static @Nullable SeriesColumn byMapping(CsvTable table, ColumnMap map, ColumnRoles roles) {
    Map<String, String> names = new LinkedHashMap<>();
    map.headers()
        .forEach(
            (name, wanted) -> {
              if (roles.knows(name) && ColumnMap.findOne(table.header(), wanted) < 0) {
                names.put(wanted, name);
              }
            });
    IntList found = new IntList();
    table.visitWhile(
        row -> {
          IntStream.range(0, row.cells().size())
              .filter(c -> names.containsKey(row.cell(c)))
              .forEach(found::add);
          return !names.isEmpty() && found.size() == 0;
        });
    return found.size() == 0 ? null : new SeriesColumn(found.get(0), names);
  }

  /** The free column whose values are names of signals. */
  static @Nullable SeriesColumn byValues(
      List<CsvTable.Row> sample, IntStream free, ColumnRoles roles) {
    Set<String> signals =
        roles.names(ColumnRole.Kind.SIGNAL).stream()
            .map(CsvTable::plain)
            .collect(Collectors.toSet());
    return free.filter(
            c ->
                sample.stream()
                    .map(row -> row.cell(c))
                    .anyMatch(
                        cell ->
                            !CsvNumbers.isNumber(cell) && signals.contains(CsvTable.plain(cell))))
        .mapToObj(c -> new SeriesColumn(c, Map.of()))
        .findFirst()
        .orElse(null);
  }

  /** The mappings that are left. */
  ColumnMap without(ColumnMap map) {
    Map<String, String> rest = new LinkedHashMap<>(map.headers());
    rest.keySet().removeAll(names.values());
    return new ColumnMap(rest);
  }

  String name(CsvTable.Row row) {
    return names.getOrDefault(row.cell(column), row.cell(column));
  }
}
