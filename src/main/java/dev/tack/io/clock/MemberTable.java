package dev.tack.io.clock;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Text;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.record.Members;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the table of a fleet's decision: a row for each member, with its keys, its state and any
 * parameters.
 */
public final class MemberTable {
  private MemberTable() {}

  public static List<ClockCalls.Asked> read(
      Text text, ClockEngine engine, ColumnMap map, InputLimits limits, Notes notes) {
    List<String> keys = engine.settings.by();
    List<String> variables = engine.model().states.names();
    List<String> parameters = engine.model().parameters.names();
    List<String> names = Stream.of(keys, variables, parameters).flatMap(List::stream).toList();
    map.headers().keySet().stream()
        .filter(name -> !names.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  "column maps "
                      + Words.quote(name)
                      + ", which is no key, state variable or parameter. "
                      + Suggestions.advice(name, names));
            });
    Map<String, String> wanted = new LinkedHashMap<>();
    names.forEach(name -> wanted.put(name, map.headers().getOrDefault(name, name)));
    CsvTable table = CsvTable.open(text, 20_000, new ColumnMap(wanted)::score);
    CsvTable.Row header = table.header();
    Map<String, Integer> columns = new HashMap<>();
    wanted.forEach(
        (name, title) -> {
          int column = ColumnMap.findOne(header, title);
          if (column < 0 && (!parameters.contains(name) || map.headers().containsKey(name))) {
            throw header.fault(
                "there is no column for "
                    + Words.quote(name)
                    + ". Map one with column="
                    + name
                    + "=HEADER. "
                    + Suggestions.advice(title, header.cells()));
          }
          columns.put(name, column);
        });
    List<String> unknown =
        IntStream.range(0, header.cells().size())
            .filter(c -> !columns.containsValue(c) && !CsvTable.isIndex(header.cell(c)))
            .mapToObj(header::cell)
            .toList();
    Stream.of(
            text.warnings(),
            table.warnings(),
            unknown.isEmpty()
                ? List.<String>of()
                : List.of(
                    CsvTable.leftOut(unknown)
                        + (parameters.isEmpty()
                            ? ""
                            : " A member may have its own " + Words.quote(parameters) + ".")))
        .flatMap(List::stream)
        .forEach(notes::warn);
    ToIntFunction<String> column = name -> columns.getOrDefault(name, -1);
    CsvNumbers numbers =
        new CsvNumbers(table, names.stream().skip(keys.size()).mapToInt(column).toArray());
    List<ClockCalls.Asked> asked = new ArrayList<>();
    table.forEachRow(
        row -> {
          limits.allocate(40L + 12L * names.size());
          List<String> parts =
              keys.stream()
                  .map(name -> CsvTable.unsafe(row.cell(column.applyAsInt(name))))
                  .toList();
          if (parts.stream().anyMatch(CsvTable::isTotal)
              && !engine.record.members.has(String.join(Members.BETWEEN, parts))) {
            notes.warn("Rows of totals were left out", "line " + row.line());
            return;
          }
          try {
            Map<String, Double> state = new HashMap<>();
            Map<String, Double> own = new LinkedHashMap<>();
            variables.forEach(
                name -> state.put(name, numbers.read(row, column.applyAsInt(name), name)));
            parameters.stream()
                .filter(name -> !CsvNumbers.isGap(row.cell(column.applyAsInt(name))))
                .forEach(name -> own.put(name, numbers.read(row, column.applyAsInt(name), name)));
            asked.add(new ClockCalls.Asked(engine.settings.key(parts), state, own));
          } catch (InvalidInputException refused) {
            throw keys.isEmpty()
                ? refused
                : new InvalidInputException(
                    "The member "
                        + Words.quote(String.join(", ", parts))
                        + ": "
                        + refused.getMessage());
          }
        });
    numbers.warnings().forEach(notes::warn);
    if (asked.isEmpty() || (keys.isEmpty() && asked.size() > 1)) {
      throw new InvalidInputException(
          asked.isEmpty()
              ? "The table has no rows. Give it one for each member."
              : "The table has several rows, and this session is no fleet. Give it one.");
    }
    return asked;
  }
}
