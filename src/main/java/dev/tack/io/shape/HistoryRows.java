package dev.tack.io.shape;

import static java.util.Objects.requireNonNull;

import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.FeatureWords;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Stamp;
import dev.tack.io.time.Moment;
import dev.tack.learn.record.Members;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.problem.Naming;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/** Reads a history's cells into rows. */
public final class HistoryRows {
  /** What a row takes beside its numbers, in doubles. */
  private static final int ROW_COST = 32;

  private final HistoryLayout layout;

  private final HistoryOptions options;
  private final boolean partial;
  private final InputLimits limits;
  private final CsvNumbers numbers;
  private final CsvNumbers counts;
  private final int horizon;
  private final boolean areSteps;
  private final boolean withFeatures;
  private final RowTimes times;

  /** What is said of each signal, and then of each feature; empty for a table of pairs. */
  public final List<SeriesOptions> series;

  /** Null unless rows are events. */
  private final @Nullable EventFold events;

  private final Set<Stamp> foreignTimes = new HashSet<>();

  /**
   * The times of all rows, also of those that {@code where} leaves out, in order. Empty without
   * times.
   */
  private List<Moment> allTimes = List.of();

  private boolean lastTimeIsBlank;

  /** How many values a row has for each pair or signal, and for each feature. */
  private final int costSteps;

  private final int featureSteps;

  private final List<HistoryRow> rows = new ArrayList<>();
  private final Map<String, HistoryRow> byKey = new HashMap<>();
  private final Set<String> otherSeries = new HashSet<>();

  /** The features that have had words, and those that have had numbers. */
  private final BitSet worded = new BitSet();

  private final BitSet numbered = new BitSet();

  /** Takes the seconds of a step, or a number that divides them. */
  public HistoryRows(
      HistoryLayout layout,
      HistoryOptions options,
      boolean partial,
      long step,
      InputLimits limits) {
    this.layout = layout;

    this.options = options;
    this.partial = partial;
    this.limits = limits;
    horizon = layout.roles.horizon;
    counts = new CsvNumbers(layout.table, layout.column(Field.ROUND), layout.column(Field.STEP));
    numbers =
        new CsvNumbers(
            layout.table,
            IntStream.concat(
                    layout.values.keySet().stream().mapToInt(c -> c), IntStream.of(valueColumn()))
                .toArray());
    costSteps =
        horizon > 0
                && (isStepped(layout.kind)
                    || (layout.isLong()
                        && layout.kind == ColumnRole.Kind.PAIR
                        && layout.column(Field.STEP) >= 0))
            ? horizon
            : 1;
    featureSteps = isStepped(ColumnRole.Kind.FEATURE) ? horizon : 1;
    areSteps =
        horizon > 0
            && costSteps == 1
            && featureSteps == 1
            && (layout.kind == ColumnRole.Kind.SIGNAL
                ? !layout.isTacks()
                : layout.column(Field.STEP) >= 0);
    withFeatures =
        layout.roles.areReadings()
            || layout.has(ColumnRole.Kind.FEATURE)
            || (layout.isLong() && layout.kind == ColumnRole.Kind.SIGNAL);
    times = new RowTimes(layout, areSteps, options);
    if (!areSeries()) {
      options.refuse(
          "the table needs a column for each signal, and a row for each time",
          "sum",
          "count",
          "counter",
          "missing",
          "unit");
    }
    series =
        layout.kind == ColumnRole.Kind.PAIR
            ? List.of()
            : SeriesOptions.of(
                options,
                Stream.of(ColumnRole.Kind.SIGNAL, ColumnRole.Kind.FEATURE)
                    .flatMap(kind -> layout.roles.names(kind).stream())
                    .toList(),
                layout.roles.units,
                layout::headerOf);
    if (!times.areThere()) {
      options.refuse(
          "rows are added into steps by their times, and the file has no row with a time",
          "sum",
          "count");
    }
    events =
        options.hasEvents()
            ? new EventFold(
                series,
                requireNonNull(layout.time).isNumbered()
                    ? 1
                    : (int) ArithmeticUtils.gcd(step, Moment.DAY))
            : null;
  }

  /** Whether each row has one value of each signal and feature. */
  public boolean areSeries() {
    return layout.kind == ColumnRole.Kind.SIGNAL && costSteps == 1 && featureSteps == 1;
  }

  public List<Moment> allTimes() {
    return allTimes;
  }

  private boolean isStepped(ColumnRole.Kind kind) {
    return layout.values.values().stream()
        .anyMatch(role -> role.kind() == kind && role.step() >= 0);
  }

  /** Whether each row is one step of a horizon, and not a round. */
  public boolean areSteps() {
    return areSteps;
  }

  /** The rows, in order. */
  public List<HistoryRow> read() {
    (options.fillsSpan() && times.areThere() ? layout.whole : layout.table).forEachRow(this::add);
    numbers.warnings().forEach(layout.notes::warn);
    if (!rows.isEmpty()
        && rows.get(rows.size() - 1).stamp == null
        && Double.isNaN(rows.get(rows.size() - 1).round)
        && NoteRows.endsInSums(rows)) {
      layout.notes.warn(
          "The last row, on line "
              + rows.remove(rows.size() - 1).line
              + ", has the sums of the others, and was left out.");
    }
    if (lastTimeIsBlank
        && rows.size() > 1
        && areSeries()
        && NoteRows.endsInTotals(rows, i -> series.get(i).form() != SeriesOptions.Form.COUNT)) {
      layout.notes.warn(
          "The last row, on line "
              + rows.remove(rows.size() - 1).line
              + ", has no time, and was left out as a total.");
    }
    times.finish(rows);
    allTimes = rows.stream().flatMap(row -> Stream.ofNullable(row.moment)).distinct().toList();
    rows.removeIf(row -> row.foreign);
    return rows;
  }

  private void add(CsvTable.Row cells) {
    Stamp stamp = times.read(cells);
    if (options.fillsSpan() && !layout.filter.keeps(cells)) {
      addForeign(cells, stamp);
      return;
    }
    String note =
        stamp == null ? NoteRows.describe(cells, layout, times.areThere(), rows.isEmpty()) : null;
    if (note != null) {
      layout.notes.warn(
          "Lines that are no data were left out", "line " + cells.line() + " (" + note + ")");
      return;
    }
    if (stamp == null) {
      times.lackIn(cells);
    }
    lastTimeIsBlank = layout.time != null && layout.time.isBlankIn(cells);
    String key = layout.marks.key(cells);
    try {
      addValues(cells, stamp, key);
    } catch (InvalidInputException refused) {
      throw key.isEmpty()
          ? refused
          : new InvalidInputException(
              "The member " + Members.quote(key) + ": " + refused.getMessage());
    }
  }

  private void addValues(CsvTable.Row cells, @Nullable Stamp stamp, String key) {
    ColumnRole role = layout.isLong() ? longRole(cells) : null;
    if (layout.isLong() && role == null) {
      return;
    }
    HistoryRow earlier = role == null || events != null ? null : rowFor(role, cells, key);
    HistoryRow row = earlier != null ? earlier : newRow(cells, stamp);
    row.key = key;
    row.atLeast |= layout.marks.isBound(cells);
    if (role != null) {
      put(row, role, cells, valueColumn());
    }
    layout.values.forEach((column, own) -> put(row, own, cells, column));
    for (int i = 0; events != null && i < row.series(); i++) {
      if (series.get(i).form() == SeriesOptions.Form.COUNT) {
        row.set(i, 1);
      } else if (series.get(i).isAdded() && role == null && Double.isNaN(row.value(i))) {
        layout.notes.warn(
            "Rows without an amount of " + Words.quote(series.get(i).name()) + " add nothing",
            "line " + cells.line());
      }
    }
    if (earlier == null && (events == null || stamp == null || !events.absorbs(row))) {
      keep(row);
      if (role != null && events == null) {
        byKey.put(placeOf(cells, key), row);
      }
    }
  }

  /** A row that {@code where} leaves out still shows how far the file reaches. */
  private void addForeign(CsvTable.Row cells, @Nullable Stamp stamp) {
    HistoryRow row = new HistoryRow(cells.line(), layout.roles.count(layout.kind), 0);
    row.stamp = stamp;
    row.foreign = true;
    if (stamp != null && (events != null ? !events.absorbs(row) : foreignTimes.add(stamp))) {
      keep(row);
    }
  }

  private void put(HistoryRow row, ColumnRole role, CsvTable.Row cells, int column) {
    boolean feature = role.kind() == ColumnRole.Kind.FEATURE;
    double value = feature ? feature(role, cells, column) : cost(role, cells, column);
    int steps = feature ? featureSteps : costSteps;
    for (int step = Math.max(0, role.step());
        step < (role.step() < 0 ? steps : role.step() + 1);
        step++) {
      (feature ? row.features : row.costs)[place(role, step)] = value;
    }
    // A blank in a wide table is no news. Any other gap ends a value that is held.
    if (Double.isNaN(value) && areSteps && (layout.isLong() || !cells.cell(column).isEmpty())) {
      row.noteGap((feature ? row.costs.length : 0) + role.index());
    }
  }

  private double cost(ColumnRole role, CsvTable.Row cells, int column) {
    boolean ofPair = role.kind() == ColumnRole.Kind.PAIR;
    boolean needed = ofPair && !layout.isLong() && options.defaultLoss() == null && !partial;
    String name = layout.isBare() ? layout.roles.name(role) : layout.table.header().cell(column);
    double value =
        needed ? numbers.read(cells, column, name) : numbers.readOrGap(cells, column, name);
    return ofPair && (options.areRewards() || layout.column(Field.REWARD) >= 0)
        ? -value + 0.0
        : value;
  }

  private double feature(ColumnRole role, CsvTable.Row cells, int column) {
    String cell = cells.cell(column);
    if (CsvNumbers.isGap(cell)) {
      return Double.NaN;
    }
    boolean word = FeatureWords.isWord(cell);
    double value =
        word ? FeatureWords.number(cell) : numbers.read(cells, column, layout.roles.name(role));
    if (value != 0 && value != 1) {
      (word ? worded : numbered).set(role.index());
    }
    if (worded.get(role.index()) && numbered.get(role.index())) {
      throw cells.fault(
          String.format(
              "the feature %s has both words and numbers, such as %s. Make them one kind, and leave"
                  + " a value that is missing blank.",
              Words.quote(layout.roles.name(role)), Words.quote(cell)));
    }
    return value;
  }

  private int place(ColumnRole role, int step) {
    return step * layout.roles.count(role.kind()) + role.index();
  }

  private String placeOf(CsvTable.Row cells, String key) {
    return (layout.column(Field.ROUND) >= 0 && !areSteps ? "" : times.key(cells))
        + " "
        + cells.cell(layout.column(Field.ROUND))
        + (areSteps ? " " + cells.cell(layout.column(Field.STEP)) : "")
        + " "
        + key;
  }

  /**
   * In a long table, the row that has a cell's round or time. Null if there is none, or if its
   * series comes again.
   */
  private @Nullable HistoryRow rowFor(ColumnRole role, CsvTable.Row cells, String key) {
    HistoryRow row = byKey.get(placeOf(cells, key));
    int at = place(role, Math.max(0, role.step()));
    boolean again =
        row != null
            && !Double.isNaN(
                (role.kind() == ColumnRole.Kind.FEATURE ? row.features : row.costs)[at]);
    if (again && layout.kind == ColumnRole.Kind.PAIR) {
      throw cells.fault(
          layout.roles.pairs().mdp().describe(at)
              + " stands twice in one round. Tell the rounds apart by a column round, or one of"
              + " dates or times.");
    }
    return again ? null : row;
  }

  private @Nullable ColumnRole longRole(CsvTable.Row cells) {
    String name =
        layout.series == null ? cells.cell(layout.column(Field.SIGNAL)) : layout.series.name(cells);
    ColumnRole role = layout.kind == ColumnRole.Kind.SIGNAL ? layout.roles.find(name, cells) : null;
    if (role != null && role.kind() != ColumnRole.Kind.PAIR && role.step() < 0) {
      return role;
    }
    if (layout.series != null) {
      if (otherSeries.size() < 1000 && otherSeries.add(name)) {
        layout.notes.warn("The rows of these other series were left out", Words.quote(name));
      }
      return null;
    }
    int step = costSteps > 1 ? (int) number(cells, Field.STEP) : -1;
    try {
      return new ColumnRole(
          layout.kind,
          layout.kind == ColumnRole.Kind.SIGNAL
              ? layout.roles.signals().require("the row", name)
              : pairIn(cells),
          costSteps > 1 ? layout.roles.pairs().step("the row", step) : -1);
    } catch (InvalidInputException unknown) {
      throw cells.fault(String.valueOf(unknown.getMessage()));
    }
  }

  private int pairIn(CsvTable.Row cells) {
    Naming names = layout.roles.pairs().index();
    String action =
        cells.name(
            layout.column(layout.column(Field.ACTION) >= 0 ? Field.ACTION : Field.NEXT),
            names::hasAction);
    return names.pair("the row", cells.name(layout.column(Field.STATE), names::hasState), action);
  }

  private int valueColumn() {
    return Stream.of(Field.LOSS, Field.REWARD, Field.VALUE)
        .mapToInt(layout::column)
        .filter(c -> c >= 0)
        .findFirst()
        .orElse(-1);
  }

  private HistoryRow newRow(CsvTable.Row cells, @Nullable Stamp stamp) {
    int costs = layout.roles.count(layout.kind) * costSteps;
    int features = withFeatures ? layout.roles.count(ColumnRole.Kind.FEATURE) * featureSteps : 0;

    HistoryRow row = new HistoryRow(cells.line(), costs, features);
    row.round = number(cells, Field.ROUND);
    row.step = areSteps ? number(cells, Field.STEP) : Double.NaN;
    row.stamp = stamp;
    row.start = cells.cell(layout.column(Field.START));
    row.conditions = cells.cell(layout.conditionsColumn);
    return row;
  }

  private void keep(HistoryRow row) {
    // Timed steps may be averaged into far fewer rounds.
    limits.requireRows(
        rows.size() + 1,
        !areSteps && events == null ? 1 : times.areThere() ? Integer.MAX_VALUE : horizon,
        row.series());
    limits.allocate((areSteps ? 2L : 1L) * row.series() + ROW_COST);
    rows.add(row);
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
