package dev.tack.io.history;

import dev.tack.io.request.CostReader;
import dev.tack.io.request.PairReader;
import dev.tack.io.shape.ColumnRoles;
import dev.tack.io.shape.HistoryLayout;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.table.ColumnMap;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a history is understood.
 *
 * @param problem why its columns cannot be read with this mapping
 * @param rowProblem why its rows cannot be, although the columns can
 */
public record HistoryColumns(
    List<Column> columns,
    @Nullable String problem,
    @Nullable String rowProblem,
    @Nullable Reading reading,
    List<String> warnings,
    @Nullable Preview preview) {
  /**
   * One column, with its first cell, and the signal, feature, pair or field that it holds, if any.
   */
  @Schema(name = "HistoryColumn")
  public record Column(String header, String example, @Nullable String holds) {}

  public static HistoryColumns of(
      Text text, PairReader pairs, HistoryOptions options, InputLimits limits) {
    CostReader reader = new CostReader(pairs, settingsFor(pairs, options.columns()));
    CsvTable table = HistoryLayout.open(text, new ColumnRoles(reader), options.columns());
    List<Column> columns;
    try {
      columns = describe(table, new HistoryLayout(text, new ColumnRoles(reader), options)::holds);
    } catch (InvalidInputException refused) {
      return new HistoryColumns(
          describe(table, column -> null), refused.getMessage(), null, null, List.of(), null);
    }
    try {
      History history = History.read(text, pairs, options, limits);
      return new HistoryColumns(
          columns,
          null,
          null,
          history.reading(),
          history.batch().warnings(),
          Preview.of(history.batch(), pairs.mdp()));
    } catch (InvalidInputException | UnreadableException | LimitException refused) {
      return new HistoryColumns(columns, null, refused.getMessage(), null, List.of(), null);
    }
  }

  private static List<Column> describe(CsvTable table, IntFunction<@Nullable String> holds) {
    CsvTable.Row header = table.header();
    List<CsvTable.Row> first = table.firstRows(1);
    return IntStream.range(0, header.cells().size())
        .mapToObj(
            c ->
                new Column(
                    header.cell(c), first.isEmpty() ? "" : first.get(0).cell(c), holds.apply(c)))
        .toList();
  }

  /**
   * Where there is no session to name the features, they are the mapped names that mean nothing
   * else.
   */
  public static Settings settingsFor(PairReader pairs, ColumnMap map) {
    ColumnRoles roles = new ColumnRoles(new CostReader(pairs));
    return Settings.of(Algorithm.AUTO)
        .withFeatures(
            map.headers().keySet().stream()
                .filter(name -> !roles.knows(name) && Field.named(name, Field.mappable()).isEmpty())
                .toList());
  }
}
