package dev.tack.io.shape;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.RowFilter;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of readings that say whose a row is, and whether it is a lower bound. */
final class RowMarks {
  /** The column in which Tack itself marks lower bounds. */
  static final String AT_LEAST = "atLeast";

  private static final Pattern YES = Pattern.compile("(?i)1(\\.0+)?|true|yes|y|wahr|ja");
  private static final Pattern NO = Pattern.compile("(?i)0(\\.0+)?|false|no|n|falsch|nein");

  private final ClockSettings fleet;

  /** Empty if the table has none of the keys. */
  private final int[] keys;

  private final Map<Integer, Set<String>> bounds;
  private final Map<List<String>, String> known = new HashMap<>();

  RowMarks(CsvTable.Row header, ColumnRoles roles, HistoryOptions options) {
    fleet = new ClockSettings(ZoneOffset.UTC, roles.keys, null);
    int[] found =
        roles.keys.stream()
            .mapToInt(
                name ->
                    ColumnMap.findOne(header, options.columns().headers().getOrDefault(name, name)))
            .toArray();
    keys = Arrays.stream(found).filter(c -> c >= 0).toArray();
    if (keys.length > 0 && keys.length < found.length) {
      throw header.fault(
          "the fleet's keys are "
              + Words.quote(roles.keys)
              + ", and the header lacks some. Map each with column=NAME=HEADER.");
    }
    if (!roles.areReadings()) {
      options.refuse("lower bounds are for a model on a clock", AT_LEAST);
    }
    bounds =
        RowFilter.parse(
                AT_LEAST,
                options.atLeast() != null
                    ? List.of(options.atLeast())
                    : roles.areReadings() && header.cells().contains(AT_LEAST)
                        ? List.of(AT_LEAST + "=true")
                        : List.of(),
                header)
            .wanted();
  }

  IntStream columns() {
    return IntStream.concat(Arrays.stream(keys), bounds.keySet().stream().mapToInt(c -> c));
  }

  /** The mappings that are not of keys. */
  ColumnMap without(ColumnMap map) {
    Map<String, String> rest = new LinkedHashMap<>(map.headers());
    fleet.by().forEach(rest::remove);
    return new ColumnMap(rest);
  }

  boolean hasKeys() {
    return keys.length > 0;
  }

  @Nullable String holds(int column) {
    return IntStream.range(0, keys.length)
        .filter(i -> keys[i] == column)
        .mapToObj(fleet.by()::get)
        .findFirst()
        .orElse(bounds.containsKey(column) ? AT_LEAST : null);
  }

  /** Empty for a row that has none. */
  String key(CsvTable.Row row) {
    try {
      return keys.length == 0
          ? ""
          : known.computeIfAbsent(
              Arrays.stream(keys).mapToObj(row::cell).toList(),
              cells -> fleet.key(cells.stream().map(CsvTable::unsafe).toList()));
    } catch (InvalidInputException unusable) {
      throw row.fault(String.valueOf(unusable.getMessage()));
    }
  }

  /** Yes and no may be spelt in any of the usual ways. */
  boolean isBound(CsvTable.Row row) {
    return !bounds.isEmpty()
        && bounds.entrySet().stream()
            .anyMatch(
                one ->
                    one.getValue().stream()
                        .anyMatch(
                            value -> {
                              String cell = row.cell(one.getKey());
                              return cell.equalsIgnoreCase(value)
                                  || Stream.of(YES, NO)
                                      .anyMatch(
                                          word ->
                                              word.matcher(cell).matches()
                                                  && word.matcher(value).matches());
                            }));
  }
}
