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
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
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
    return of(
        text,
        new ColumnRoles(reader),
        options,
        columns -> {
          History history = History.read(text, pairs, options, limits);
          return new HistoryColumns(
              columns,
              null,
              null,
              history.reading(),
              history.batch().warnings(),
              Preview.of(history.batch(), pairs.mdp()));
        });
  }

  /** Takes what reads the rows, once the columns are understood. */
  public static HistoryColumns of(
      Text text,
      ColumnRoles roles,
      HistoryOptions options,
      Function<List<Column>, HistoryColumns> rows) {
    CsvTable table = HistoryLayout.open(text, roles, options);
    List<Column> columns;
    try {
      columns = describe(table, new HistoryLayout(text, roles, options)::holds);
    } catch (InvalidInputException refused) {
      return new HistoryColumns(
          describe(table, column -> null),
          text.placed(String.valueOf(refused.getMessage())),
          null,
          null,
          List.of(),
          null);
    }
    try {
      return rows.apply(columns);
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
    return Settings.of(Algorithm.AUTO)
        .withFeatures(featuresIn(map, new ColumnRoles(new CostReader(pairs))::knows));
  }

  /** The mapped names that are not known, and are no field. */
  public static List<String> featuresIn(ColumnMap map, Predicate<String> known) {
    return map.headers().keySet().stream()
        .filter(name -> !known.test(name) && Field.named(name, Field.mappable()).isEmpty())
        .toList();
  }
}
