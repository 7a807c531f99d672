package dev.tack.io.shape;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.table.CsvNumbers;
import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.table.RowFilter;
import dev.tack.io.text.Notes;
import dev.tack.io.text.Stamp;
import dev.tack.io.text.Text;
import dev.tack.io.time.TimeColumn;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of a history hold. A wide table has a column for each pair or signal. A long one
 * has a row for each, which names it.
 */
public final class HistoryLayout {
  private static final Set<Field> LONG_FORM =
      EnumSet.of(
          Field.STATE,
          Field.ACTION,
          Field.NEXT,
          Field.LOSS,
          Field.REWARD,
          Field.SIGNAL,
          Field.VALUE);
  private static final Set<Field> PLACES = EnumSet.of(Field.ROUND, Field.STEP);

  /** The columns of Tack's own table that are no input. */
  public static final List<String> RESULT_COLUMNS =
      List.of(
          "expectedLoss",
          "cumulativeLoss",
          "stationaryLoss",
          "switchingCost",
          "observedLoss",
          "estimated");

  /**
   * The last column of Tack's own table, which has a round's start, closures and parameters as
   * JSON.
   */
  public static final String CONDITIONS = "roundConditions";

  /** Enough rows for two days of five minutes. */
  private static final int SAMPLE = 600;

  final CsvTable table;

  /** The table with the rows that {@code where} leaves out. */
  final CsvTable whole;

  final RowFilter filter;

  /** The columns of a fleet's keys and of lower bounds. */
  final RowMarks marks;

  public final ColumnRoles roles;

  /** The signals that are a number of rows, and need no column. */
  private final List<String> counted;

  /** By column. */
  final Map<Integer, ColumnRole> values = new LinkedHashMap<>();

  final Map<Field, Integer> fields = new EnumMap<>(Field.class);
  final @Nullable TimeColumn time;
  public final Notes notes = new Notes();

  /** Null unless it is a long table of signals. */
  @Nullable SeriesColumn series;

  /** The column in which Tack wrote each round's start and closures, or -1. */
  int conditionsColumn = -1;

  /** What the costs are given for: pairs or signals. */
  public final ColumnRole.Kind kind;

  private final CsvTable.Row header;
  private final BitSet taken = new BitSet();
  private final boolean bare;

  public HistoryLayout(Text text, ColumnRoles roles, HistoryOptions options) {
    this.roles = roles;
    counted = requireNonNullElse(options.count(), List.of());
    CsvTable opened = open(text, roles, options);
    header = opened.header();
    whole = opened;
    Stream.of(text.warnings(), opened.text().warnings(), opened.warnings())
        .flatMap(List::stream)
        .forEach(notes::warn);
    marks = new RowMarks(header, roles, options);
    marks.columns().forEach(taken::set);
    ColumnMap map = marks.without(options.columns());
    bare =
        !roles.areReadings()
            && map.headers().isEmpty()
            && header.cells().stream().allMatch(CsvNumbers::isNumber)
            && !namesAllSignals();
    filter = RowFilter.parse("where", requireNonNullElse(options.where(), List.of()), header);
    table = bare ? opened.withoutHeader() : filter.apply(opened);
    if (bare) {
      takeInOrder(roles.count(ColumnRole.Kind.PAIR));
      time = null;
      kind = ColumnRole.Kind.PAIR;
      return;
    }
    series = SeriesColumn.byMapping(table, map, roles);
    Map<String, Integer> mappedFields =
        takeNamed((series == null ? map : series.without(map)).columns(header));
    fields.putAll(
        Field.columns(header, roles.areReadings() ? Set.of() : PLACES, mappedFields, taken));
    Optional.ofNullable(mappedFields.get(Field.START.id()))
        .ifPresent(column -> fields.put(Field.START, column));
    conditionsColumn = header.cells().indexOf(CONDITIONS);
    if (conditionsColumn >= 0) {
      taken.set(conditionsColumn);
    }
    boolean wide =
        has(ColumnRole.Kind.PAIR)
            || has(ColumnRole.Kind.SIGNAL)
            || !counted.isEmpty()
            || (roles.areReadings()
                && has(ColumnRole.Kind.FEATURE)
                && !header.cells().contains(TimesAcross.VALUE));
    if (series == null && !wide) {
      takeLongForm(mappedFields);
    }
    List<CsvTable.Row> sample =
        table.firstRows(Math.max(50, Math.min(SAMPLE, 100_000 / header.cells().size())));
    if (series == null && !wide && !isLong()) {
      series = SeriesColumn.byValues(sample, unknownColumns(), roles);
    }
    filter.wanted().keySet().forEach(taken::set);
    if (series != null) {
      fields.put(Field.SIGNAL, series.column());
      taken.set(series.column());
    }
    time = TimeColumn.find(header, sample, mappedFields, taken, options.times());
    if (series != null) {
      takeValues(sample, mappedFields);
    } else if (!wide && !isLong()) {
      takeOnlyNumbers(sample);
    }
    kind =
        (isLong() ? fields.containsKey(Field.SIGNAL) : !has(ColumnRole.Kind.PAIR))
            ? ColumnRole.Kind.SIGNAL
            : ColumnRole.Kind.PAIR;
    requireComplete();
  }

  /** The table, with the line that is most like a header as its header, and a time on each row. */
  public static CsvTable open(Text text, ColumnRoles roles, HistoryOptions options) {
    ColumnMap map = options.columns();
    int pairs = roles.count(ColumnRole.Kind.PAIR);
    long widest =
        (4L * pairs + roles.count(ColumnRole.Kind.SIGNAL) + roles.count(ColumnRole.Kind.FEATURE))
                * Math.max(1, roles.horizon)
            + 20_000;
    int horizon = roles.count(ColumnRole.Kind.SIGNAL) > 0 ? roles.horizon : 0;
    Function<List<String>, int[]> steps =
        cells ->
            cells.stream().anyMatch(cell -> Stamp.parse(cell) != null)
                    || cells.stream().allMatch(CsvNumbers::isNumber)
                    || cells.stream().anyMatch(roles::isSignal)
                ? new int[0]
                : TableShapes.stepColumns(
                    cells, horizon, cell -> roles.knows(cell) || map.headers().containsValue(cell));
    Function<List<String>, int[]> across =
        cells ->
            roles.count(ColumnRole.Kind.SIGNAL) == 0
                ? new int[0]
                : TimesAcross.columns(cells, roles::isSignal);
    CsvTable table =
        CsvTable.find(
            text,
            widest,
            cells ->
                across.apply(cells).length + steps.apply(cells).length > 0
                    ? 1000
                    : score(cells, roles, map, pairs));
    int[] times = across.apply(table.header().cells());
    if (times.length > 0) {
      // Rows that are not wanted are left out before each becomes many.
      List<String> early =
          requireNonNullElse(options.where(), List.<String>of()).stream()
              .filter(one -> ColumnMap.findOne(table.header(), one.split("=", 2)[0].strip()) >= 0)
              .toList();
      return TimesAcross.withRowForEachValue(
          RowFilter.parse("where", early, table.header()).apply(table),
          times,
          Math.max(1, horizon));
    }
    int[] byDay = steps.apply(table.header().cells());
    return TableShapes.withDate(
        byDay.length > 0 ? TableShapes.withRowForEachStep(table, byDay) : table);
  }

  private static int score(List<String> cells, ColumnRoles roles, ColumnMap map, int pairs) {
    if (cells.stream().anyMatch(cell -> !roles.knows(cell) && Stamp.parse(cell) != null)) {
      return 0;
    }
    long named =
        cells.stream()
                .filter(
                    cell ->
                        roles.knows(cell)
                            || roles.keys.contains(cell)
                            || roles.findWithUnit(cell) != null)
                .count()
            + map.score(cells);
    int longForm = Field.score(cells, LONG_FORM);
    if (named > 0 || longForm > 1) {
      return 1000 + (int) named + longForm;
    }
    if (cells.stream().allMatch(CsvNumbers::isNumber)) {
      // With signals, a header that has yet to be mapped is likelier than none.
      return roles.count(ColumnRole.Kind.SIGNAL) > 0 && cells.size() != pairs
          ? 0
          : cells.size() == pairs ? 999 : 998;
    }
    return cells.stream().anyMatch(CsvNumbers::isNumber) ? 0 : Math.min(997, cells.size());
  }

  /** Sensors are often known by numbers. */
  private boolean namesAllSignals() {
    return roles.count(ColumnRole.Kind.SIGNAL) > 0
        && header.cells().stream().filter(roles::knows).count()
            >= roles.count(ColumnRole.Kind.SIGNAL);
  }

  private void takeInOrder(int pairs) {
    if (!table.title().isEmpty()) {
      throw new InvalidInputException(
          "The CSV's header "
              + Words.quote(table.title().get(table.title().size() - 1))
              + " names no pair of the MDP."
              + advice());
    }
    if (header.cells().size() != pairs) {
      throw header.fault(
          String.format(
              "the file has no header, and this line has %s numbers, where the MDP has %s pairs.%s",
              header.cells().size(), pairs, advice()));
    }
    if (pairs > 2
        && IntStream.range(0, pairs).allMatch(c -> header.cell(c).equals(Integer.toString(c)))) {
      throw header.fault("0, 1, 2 and so on may be pandas' column numbers or a loss." + advice());
    }
    IntStream.range(0, pairs)
        .forEach(j -> values.put(j, new ColumnRole(ColumnRole.Kind.PAIR, j, -1)));
  }

  private String advice() {
    String example =
        roles.name(
            new ColumnRole(
                roles.count(ColumnRole.Kind.SIGNAL) > 0
                    ? ColumnRole.Kind.SIGNAL
                    : ColumnRole.Kind.PAIR,
                0,
                -1));
    return String.format(
        " Give each column a header such as %s, or map one with %s.",
        Words.quote(example), Words.quote("column=" + example + "=HEADER"));
  }

  /** Takes the columns of pairs, signals and features, and returns the other mappings. */
  private Map<String, Integer> takeNamed(Map<String, Integer> mapped) {
    Map<String, Integer> others = new LinkedHashMap<>();
    mapped.forEach(
        (name, column) -> {
          ColumnRole role = roles.find(name, header);
          if (role == null && Field.named(name, Field.mappable()).isEmpty()) {
            List<String> known =
                Stream.of(
                        roles.names(ColumnRole.Kind.SIGNAL),
                        roles.names(ColumnRole.Kind.FEATURE),
                        List.of("time", "round", "start"),
                        roles.names(ColumnRole.Kind.PAIR))
                    .flatMap(List::stream)
                    .toList();
            throw new InvalidInputException(
                "column maps "
                    + Words.quote(name)
                    + ", which is no signal, feature, pair or field. "
                    + Suggestions.advice(name, known));
          }
          if (role == null) {
            others.put(name, column);
          } else if (values.put(column, role) != null) {
            throw header.fault(
                "column "
                    + Words.quote(header.cell(column))
                    + " is mapped twice. Copy it in the file if two need it.");
          }
          taken.set(column);
        });
    Set<ColumnRole> byMapping = Set.copyOf(values.values());
    Set<ColumnRole> seen = new HashSet<>();
    for (int c = taken.nextClearBit(0); c < header.cells().size(); c = taken.nextClearBit(c + 1)) {
      ColumnRole role = roles.find(header.name(c, roles::knowsExactly), header);
      if (role != null && !byMapping.contains(role)) {
        if (!seen.add(role)) {
          throw header.fault(
              "column " + Words.quote(header.cell(c)) + " stands twice. Remove one.");
        }
        values.put(c, role);
        taken.set(c);
      }
    }
    Set<ColumnRole> plainly = Set.copyOf(values.values());
    for (int c = taken.nextClearBit(0); c < header.cells().size(); c = taken.nextClearBit(c + 1)) {
      ColumnRole role = roles.findWithUnit(header.cell(c));
      if (role != null && !plainly.contains(role)) {
        if (!seen.add(role)) {
          throw header.fault(
              "several columns may be "
                  + Words.quote(roles.name(role))
                  + ". Choose one with column="
                  + roles.name(role)
                  + "="
                  + header.cell(c)
                  + ".");
        }
        values.put(c, role);
        taken.set(c);
      }
    }
    return others;
  }

  private void takeLongForm(Map<String, Integer> mapped) {
    BitSet trial = (BitSet) taken.clone();
    Map<Field, Integer> found = Field.columns(header, LONG_FORM, mapped, trial);
    boolean valued = Stream.of(Field.LOSS, Field.REWARD, Field.VALUE).anyMatch(found::containsKey);
    boolean byPair =
        found.containsKey(Field.STATE)
            && (found.containsKey(Field.ACTION) || found.containsKey(Field.NEXT));
    if (byPair && !valued) {
      throw header.fault(
          "the rows name pairs, and no column is their loss. Call it loss or reward, or map it with"
              + " column=loss=HEADER.");
    }
    if (valued && (byPair || found.containsKey(Field.SIGNAL))) {
      if (found.containsKey(Field.LOSS) && found.containsKey(Field.REWARD)) {
        throw header.fault("there is both a loss and a reward column. Remove one.");
      }
      found.keySet().removeIf(field -> byPair && field == Field.SIGNAL);
      fields.putAll(found);
      taken.or(trial);
    }
  }

  /** The free columns that may hold the values. */
  private int[] numeric(List<CsvTable.Row> sample) {
    int own =
        Math.max(
            header.cells().indexOf(TableShapes.VALUE), header.cells().indexOf(TimesAcross.VALUE));
    return own >= 0
        ? new int[] {own}
        : unknownColumns()
            .filter(c -> sample.stream().anyMatch(row -> CsvNumbers.isNumber(row.cell(c))))
            .toArray();
  }

  /** A long table's values are in the column that is called so, or in its one column of numbers. */
  private void takeValues(List<CsvTable.Row> sample, Map<String, Integer> mapped) {
    fields.putAll(Field.columns(header, EnumSet.of(Field.VALUE), mapped, taken));
    int[] numeric = numeric(sample);
    if (!fields.containsKey(Field.VALUE)) {
      if (numeric.length != 1) {
        throw header.fault(
            "the rows name signals, and no column is clearly their value. Map one with"
                + " column=value=HEADER.");
      }
      fields.put(Field.VALUE, numeric[0]);
      taken.set(numeric[0]);
    }
  }

  /** An MDP with one signal takes a table's one column of numbers, whatever it is called. */
  private void takeOnlyNumbers(List<CsvTable.Row> sample) {
    if (header.cells().stream().anyMatch(cell -> Stamp.parse(cell) != null)
        || header.cells().stream().allMatch(CsvNumbers::isNumber)) {
      throw header.fault(
          "the file has no header: this line is " + Words.quote(header.cells()) + "." + advice());
    }
    int[] numeric = numeric(sample);
    if (roles.count(ColumnRole.Kind.SIGNAL) != 1 || numeric.length != 1) {
      throw header.fault(
          String.format(
              "the header %s names no %s of the MDP.%s%s",
              Words.quote(header.cells()),
              roles.count(ColumnRole.Kind.SIGNAL) > 0 ? "signal" : "pair",
              advice(),
              time != null && numeric.length == 0 && roles.count(ColumnRole.Kind.SIGNAL) > 0
                  ? " If each row is one sale or visit, add count="
                      + roles.names(ColumnRole.Kind.SIGNAL).get(0)
                      + "."
                  : ""));
    }
    ColumnRole only = new ColumnRole(ColumnRole.Kind.SIGNAL, 0, -1);
    values.put(numeric[0], only);
    taken.set(numeric[0]);
    notes.warn(
        header.cell(numeric[0]).equals(TableShapes.VALUE)
            ? "Each row was read as a day, with a column for each of its steps."
            : header.cell(numeric[0]).equals(TimesAcross.VALUE)
                ? "Each row was read as a series of "
                    + Words.quote(roles.name(only))
                    + ", with its times across the top."
                : String.format(
                    "The one column of numbers, %s, was taken for %s.",
                    Words.quote(header.cell(numeric[0])), Words.quote(roles.name(only))));
  }

  private void requireComplete() {
    if (has(ColumnRole.Kind.PAIR) && has(ColumnRole.Kind.SIGNAL)) {
      throw header.fault("there are columns for both pairs and signals. Remove one kind.");
    }
    List<String> unknown = unknownColumns().mapToObj(header::cell).toList();
    List<String> lacking = isLong() ? List.of() : lacking(kind);
    // While any pair lacks its column, an unknown one may be that column misspelt.
    if (kind == ColumnRole.Kind.PAIR && !unknown.isEmpty() && !lacking.isEmpty()) {
      throw header.fault(
          "column "
              + Words.quote(unknown.get(0))
              + " is no state:action of the MDP. Correct it or remove it. "
              + Suggestions.advice(unknown.get(0), lacking));
    }
    if (roles.areReadings()) {
      if (!unknown.isEmpty()) {
        notes.warn(
            CsvTable.leftOut(unknown)
                + (lacking.isEmpty()
                    ? ""
                    : " If one is " + Words.quote(lacking) + ", map it with column=NAME=HEADER."));
      }
      return;
    }
    if (kind == ColumnRole.Kind.SIGNAL && !lacking.isEmpty()) {
      throw header.fault(
          "there is no column for the signal "
              + Words.quote(lacking)
              + ". Map one with column=NAME=HEADER."
              + (unknown.isEmpty() ? "" : " " + Suggestions.advice(lacking.get(0), unknown)));
    }
    if (!lacking(ColumnRole.Kind.FEATURE).isEmpty()
        && !(isLong() && kind == ColumnRole.Kind.SIGNAL)) {
      notes.warn(
          "There is no column for the feature "
              + Words.quote(lacking(ColumnRole.Kind.FEATURE))
              + ", so these rounds do without. Map one with column=NAME=HEADER.");
    }
    if (!unknown.isEmpty()) {
      notes.warn(CsvTable.leftOut(unknown));
    }
  }

  private List<String> lacking(ColumnRole.Kind wanted) {
    BitSet given = new BitSet();
    values.values().stream()
        .filter(role -> role.kind() == wanted)
        .forEach(role -> given.set(role.index()));
    return IntStream.range(0, roles.count(wanted))
        .filter(i -> !given.get(i))
        .mapToObj(i -> roles.name(new ColumnRole(wanted, i, -1)))
        .filter(name -> !counted.contains(name))
        .toList();
  }

  /**
   * The header of a signal's or a feature's column; in a long table, its name there or that of the
   * values.
   */
  public String headerOf(String name) {
    if (series != null) {
      String own =
          series.names().entrySet().stream()
              .filter(one -> one.getValue().equals(name))
              .map(Map.Entry::getKey)
              .findFirst()
              .orElse("");
      return SeriesOptions.unitIn(own) != null ? own : header.cell(column(Field.VALUE));
    }
    return values.entrySet().stream()
        .filter(one -> roles.name(one.getValue()).equals(name))
        .map(one -> header.cell(one.getKey()))
        .findFirst()
        .orElse("");
  }

  IntStream unknownColumns() {
    return IntStream.range(0, header.cells().size())
        .filter(
            c ->
                !taken.get(c)
                    && !CsvTable.isIndex(header.cell(c))
                    && !RESULT_COLUMNS.contains(header.cell(c)));
  }

  boolean has(ColumnRole.Kind wanted) {
    return values.values().stream().anyMatch(role -> role.kind() == wanted);
  }

  /**
   * Whether Tack wrote it. It then has a round on each row, and leaves out those that had no
   * feedback.
   */
  public boolean isTacks() {
    return column(Field.ROUND) >= 0
        && column(Field.STEP) < 0
        && header.cells().contains("expectedLoss");
  }

  public boolean isLong() {
    return fields.containsKey(Field.STATE) || fields.containsKey(Field.SIGNAL);
  }

  /** What a column holds, by the name that maps it; null if it is left out. */
  public @Nullable String holds(int column) {
    ColumnRole role = values.get(column);
    if (role != null) {
      return roles.name(role);
    }
    return fields.entrySet().stream()
        .filter(field -> field.getValue() == column)
        .map(field -> field.getKey().id())
        .findFirst()
        .orElse(time != null && time.uses(column) ? "time" : marks.holds(column));
  }

  public int column(Field field) {
    return fields.getOrDefault(field, -1);
  }

  boolean isBare() {
    return bare;
  }

  boolean isFeature(int column) {
    ColumnRole role = values.get(column);
    return role != null && role.kind() == ColumnRole.Kind.FEATURE;
  }

  /**
   * Before rows are counted off: refuses a column of times that could not be read, unless each
   * round has the same ones.
   */
  public void requireNoUnreadTimes(int horizon) {
    List<CsvTable.Row> sample = table.firstRows(50);
    unknownColumns()
        .filter(
            c ->
                TimeColumn.mostly(
                    sample,
                    c,
                    cell ->
                        TimeColumn.isClock(cell)
                            || (!CsvNumbers.isNumber(cell)
                                && cell.matches(
                                    TimeColumn.namesTimes(header.cell(c))
                                        ? ".*\\d.*"
                                        : ".*\\d:\\d\\d.*"))))
        .forEach(
            c -> {
              Deque<String> round = new ArrayDeque<>();
              table.forEachRow(
                  row -> {
                    if (row.cell(c).matches(".*\\d.*")) {
                      round.add(row.cell(c));
                    }
                    if (round.size() > horizon && !round.remove().equals(row.cell(c))) {
                      throw row.fault(
                          String.format(
                              "column %s is %s, which is no whole date. Write its times as"
                                  + " 2024-03-01 08:00, or remove it to have the rows counted off.",
                              Words.quote(header.cell(c)), Words.quote(row.cell(c))));
                    }
                  });
            });
  }
}
