package dev.tack.io.history;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.PairReader;
import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.InputLimits;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a history's cells into rows, and puts those in order. */
final class HistoryRows {
  /** What a row takes beside its numbers, in doubles. */
  private static final int ROW_COST = 30;

  private final HistoryLayout layout;
  private final PairReader pairs;
  private final HistoryOptions options;
  private final boolean partial;
  private final InputLimits limits;
  private final List<String> warnings;
  private final CsvNumbers numbers;
  private final CsvNumbers counts;
  private final int horizon;
  private final boolean withFeatures;
  private final boolean areSteps;

  /** How many values a row has for each pair or signal, and for each feature. */
  private final int costSteps;

  private final int featureSteps;
  private final List<HistoryRow> rows = new ArrayList<>();
  private final Map<String, HistoryRow> byKey = new HashMap<>();
  private @Nullable TimeColumn time;

  HistoryRows(
      HistoryLayout layout,
      PairReader pairs,
      HistoryOptions options,
      boolean partial,
      InputLimits limits,
      List<String> warnings) {
    this.layout = layout;
    this.pairs = pairs;
    this.options = options;
    this.partial = partial;
    this.limits = limits;
    this.warnings = warnings;
    horizon = pairs.mdp().horizon();
    withFeatures = layout.has(ColumnRole.Kind.FEATURE);
    time = layout.time;
    counts = new CsvNumbers(layout.table, layout.column(Field.ROUND), layout.column(Field.STEP));
    numbers =
        new CsvNumbers(
            layout.table,
            IntStream.concat(
                    layout.values.keySet().stream().mapToInt(c -> c), IntStream.of(valueColumn()))
                .toArray());
    boolean stepped =
        layout.values.values().stream()
            .anyMatch(role -> role.kind() == layout.kind && role.step() >= 0);
    costSteps =
        horizon > 0
                && (stepped
                    || (layout.isLong()
                        && layout.kind == ColumnRole.Kind.PAIR
                        && layout.column(Field.STEP) >= 0))
            ? horizon
            : 1;
    featureSteps =
        layout.values.values().stream()
                .anyMatch(role -> role.kind() == ColumnRole.Kind.FEATURE && role.step() >= 0)
            ? horizon
            : 1;
    areSteps = findSteps();
  }

  /** Whether each row is one step of a horizon, and not a round. */
  boolean areSteps() {
    return areSteps;
  }

  private boolean findSteps() {

    return horizon > 0
        && costSteps == 1
        && featureSteps == 1
        && (layout.kind == ColumnRole.Kind.SIGNAL
            ? !layout.isTacks()
            : layout.column(Field.STEP) >= 0);
  }

  List<HistoryRow> read() {
    layout.table.forEachRow(this::add);
    warnings.addAll(numbers.warnings());
    if (time != null) {
      try {
        List<HistoryRow> timed = rows.stream().filter(row -> row.stamp != null).toList();
        List<TimeColumn.Moment> moments = time.resolve(timed, warnings);
        for (int i = 0; i < timed.size(); i++) {
          timed.get(i).moment = moments.get(i);
          timed.get(i).stamp = null;
        }
      } catch (InvalidInputException unreadable) {
        doWithoutTime(unreadable);
      }
    }
    if (time != null && !areNumberedRounds()) {
      sortBy(row -> (double) requireNonNull(row.moment).instant());
    } else if (layout.column(Field.ROUND) >= 0) {
      sortBy(row -> row.round);
    }
    return rows;
  }

  /** Such rows are in the order of their numbers, whatever their times say, and need none. */
  private boolean areNumberedRounds() {
    return layout.column(Field.ROUND) >= 0 && !areSteps;
  }

  /** A wide table of pairs needs no time, so one whose dates cannot be read is still taken. */
  private void doWithoutTime(InvalidInputException why) {
    if (requireNonNull(time).mapped || layout.isLong() || layout.kind == ColumnRole.Kind.SIGNAL) {
      throw why;
    }
    warnings.add(why.getMessage() + " The column was left out, and the rows kept their order.");
    time = null;
  }

  private void sortBy(ToDoubleFunction<HistoryRow> key) {
    int[] turns = new int[3];
    for (int i = 1; i < rows.size(); i++) {
      turns[
          1
              + (int)
                  Math.signum(
                      key.applyAsDouble(rows.get(i)) - key.applyAsDouble(rows.get(i - 1)))]++;
    }
    // Reversing first keeps the two halves of a doubled hour in their true order.
    if (turns[0] > turns[2]) {
      Collections.reverse(rows);
      warnings.add("The rows are newest first, and were put in order.");
    } else if (turns[0] > 0) {
      warnings.add(
          "Some rows were out of order, as they are around a change of the clocks, and were put in"
              + " order.");
    }
    rows.sort(Comparator.comparingDouble(key));
  }

  private void add(CsvTable.Row cells) {
    if (rows.isEmpty()
        && time != null
        && !time.isIn(cells)
        && cells.cells().stream().noneMatch(CsvNumbers::isNumber)
        && layout.kind == ColumnRole.Kind.SIGNAL) {
      warnings.add(
          "Line "
              + cells.line()
              + ", below the header, has neither a time nor a number, and was left out.");
      return;
    }
    HistoryRow row = layout.isLong() ? addLong(cells) : newRow(cells);
    layout.values.forEach(
        (column, role) -> {
          boolean feature = role.kind() == ColumnRole.Kind.FEATURE;
          boolean needed =
              role.kind() == ColumnRole.Kind.PAIR && options.defaultLoss() == null && !partial;
          String name =
              needed && CsvNumbers.isNumber(cells.cell(column)) ? "" : layout.roles.name(role);
          double value =
              needed ? numbers.read(cells, column, name) : numbers.readOrGap(cells, column, name);
          put(
              feature ? row.features : row.costs,
              role,
              feature ? featureSteps : costSteps,
              role.kind() == ColumnRole.Kind.PAIR && options.areRewards() ? -value + 0.0 : value);
        });
  }

  private void put(double[] values, ColumnRole role, int steps, double value) {
    for (int step = Math.max(0, role.step());
        step < (role.step() < 0 ? steps : role.step() + 1);
        step++) {
      values[place(role.kind(), role.index(), step)] = value;
    }
  }

  private int place(ColumnRole.Kind kind, int index, int step) {
    return step * layout.roles.count(kind) + index;
  }

  /** Adds a cell to the row of its round or time. A signal that comes again starts another row. */
  private HistoryRow addLong(CsvTable.Row cells) {
    int index;
    int step = costSteps > 1 ? (int) number(cells, Field.STEP) : 0;
    try {
      String action =
          cells.name(
              layout.column(layout.column(Field.ACTION) >= 0 ? Field.ACTION : Field.NEXT),
              pairs.index()::hasAction);
      index =
          layout.kind == ColumnRole.Kind.SIGNAL
              ? pairs.signals().require("the row", cells.cell(layout.column(Field.SIGNAL)))
              : pairs
                  .index()
                  .pair(
                      "the row",
                      cells.name(layout.column(Field.STATE), pairs.index()::hasState),
                      action);
      step = costSteps > 1 ? pairs.step("the row", step) : 0;
    } catch (InvalidInputException unknown) {
      throw cells.fault(String.valueOf(unknown.getMessage()));
    }
    String key =
        ((layout.column(Field.ROUND) >= 0 && !areSteps()) || time == null
                ? cells.cell(layout.column(Field.ROUND))
                : time.key(cells))
            + (areSteps() ? " " + cells.cell(layout.column(Field.STEP)) : "");
    int at = place(layout.kind, index, step);
    HistoryRow row = byKey.get(key);
    boolean again = row != null && !Double.isNaN(row.costs[at]);
    if (again && layout.kind == ColumnRole.Kind.PAIR) {
      throw cells.fault(
          pairs.mdp().describe(at)
              + " stands twice in one round. Tell the rounds apart by a column round, or one of"
              + " dates or times.");
    }
    if (row == null || again) {
      row = newRow(cells);
      byKey.put(key, row);
    }
    double value =
        numbers.readOrGap(cells, valueColumn(), layout.table.header().cell(valueColumn()));
    row.costs[at] =
        layout.kind == ColumnRole.Kind.PAIR
                && (options.areRewards() || layout.column(Field.REWARD) >= 0)
            ? -value + 0.0
            : value;
    return row;
  }

  private int valueColumn() {
    return Stream.of(Field.LOSS, Field.REWARD, Field.VALUE)
        .mapToInt(layout::column)
        .filter(c -> c >= 0)
        .findFirst()
        .orElse(-1);
  }

  private HistoryRow newRow(CsvTable.Row cells) {
    int costs = layout.roles.count(layout.kind) * costSteps;
    int features = withFeatures ? layout.roles.count(ColumnRole.Kind.FEATURE) * featureSteps : 0;
    limits.requireRows(rows.size() + 1, areSteps(), (long) costs + features);
    limits.allocate((areSteps() ? 2L : 1L) * (costs + features) + ROW_COST);
    HistoryRow row = new HistoryRow(cells.line(), costs, features);
    row.round = number(cells, Field.ROUND);
    row.step = areSteps() ? number(cells, Field.STEP) : Double.NaN;
    try {
      row.stamp =
          time == null || (areNumberedRounds() && time.isBlankIn(cells)) ? null : time.read(cells);
    } catch (InvalidInputException unreadable) {
      doWithoutTime(unreadable);
    }
    rows.add(row);
    return row;
  }

  private double number(CsvTable.Row cells, Field field) {
    if (layout.column(field) < 0) {
      return Double.NaN;
    }
    double number = counts.read(cells, layout.column(field), field.id());
    if (number < 0 || number != Math.rint(number)) {
      throw cells.fault(
          field.id()
              + " is "
              + Words.number(number)
              + ". It must be a whole number, and not negative.");
    }
    return number;
  }
}
