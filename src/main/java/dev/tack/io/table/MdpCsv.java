package dev.tack.io.table;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.TransitionRows;
import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads an MDP's transitions from CSV, one a row. Without an action column it is a list of edges.
 */
public final class MdpCsv {
  private static final int WIDEST = 20_000;
  private static final String PER = "per:";
  private static final Set<Field> FIELDS = EnumSet.range(Field.STATE, Field.AMOUNT);
  private static final Pattern TRUE = Pattern.compile("(?i)true|t|yes|y|1([.,]0*)?|wahr|vrai");
  private static final Pattern FALSE = Pattern.compile("(?i)|false|f|no|n|0([.,]0*)?|falsch|faux");

  private final CsvTable table;
  private final MdpBuilder builder;
  private final Map<String, Integer> amounts = new LinkedHashMap<>();
  private final Map<Field, Integer> columns;
  private final CsvNumbers numbers;
  private final List<String> blankLines = new ArrayList<>();
  private final boolean mayLearn;
  private int blanks;

  private MdpCsv(Text text, SizeLimits limits, ColumnMap map, boolean mayLearn) {
    this.mayLearn = mayLearn;
    table = CsvTable.open(text, WIDEST, cells -> Field.score(cells, FIELDS) + map.score(cells));
    builder = new MdpBuilder(limits);
    columns = findColumns(map);
    numbers =
        new CsvNumbers(
            table,
            Stream.concat(
                    Stream.of(Field.PROBABILITY, Field.LOSS, Field.REWARD, Field.AMOUNT)
                        .map(this::column),
                    amounts.values().stream())
                .mapToInt(c -> c)
                .toArray());
  }

  /**
   * Reads the rows, noting the lines and columns that it leaves out.
   *
   * @param mayLearn whether a row may lack its next state, which is then to be learnt
   */
  public static TransitionRows read(Text text, SizeLimits limits, ColumnMap map, boolean mayLearn) {
    return new MdpCsv(text, limits, map, mayLearn).read();
  }

  private TransitionRows read() {
    table.warnings().forEach(builder::warn);
    UnaryOperator<String> states = WholeNames.in(table, column(Field.STATE), column(Field.NEXT));
    UnaryOperator<String> actions = WholeNames.in(table, column(Field.ACTION));
    table.forEachRow(row -> add(row, states, actions));
    numbers.warnings().forEach(builder::warn);
    if (blanks > 0) {
      builder.warn(
          String.format(
              "An empty %s counts as 0, on line %s.",
              lossField().id(), Words.list(blankLines, blanks)));
    }
    return new TransitionRows(builder);
  }

  private void add(CsvTable.Row row, UnaryOperator<String> states, UnaryOperator<String> actions) {
    boolean terminated = terminated(row, column(Field.TERMINATED));
    String state = states.apply(name(row, Field.STATE));
    String named =
        columns.containsKey(Field.ACTION) ? actions.apply(name(row, Field.ACTION)) : null;
    String next =
        named != null
                && (terminated
                    ? CsvNumbers.isGap(row.cell(column(Field.NEXT)))
                    : mayLearn && row.cell(column(Field.NEXT)).isEmpty())
            ? null
            : states.apply(name(row, Field.NEXT));
    double probability =
        row.cell(column(Field.PROBABILITY)).isEmpty()
            ? 1
            : numbers.read(row, column(Field.PROBABILITY), "probability");
    int lossColumn = column(lossField());
    Double loss =
        row.cell(lossColumn).isEmpty()
            ? null
            : (lossField() == Field.REWARD ? -1 : 1)
                * numbers.readUnbounded(row, lossColumn, lossField().id());
    Map<String, Double> per = amounts(row);
    if (lossColumn >= 0 && loss == null && per.isEmpty() && blanks++ < 6) {
      blankLines.add(Long.toString(row.line()));
    }
    try {
      TransitionRows.add(
          builder, state, named != null ? named : requireNonNull(next), next, probability, loss);
      per.forEach(builder::per);
      if (terminated) {
        builder.terminated();
      } else if (next == null) {
        builder.unknown();
      }
    } catch (InvalidInputException refused) {
      throw row.fault(String.valueOf(refused.getMessage()));
    }
  }

  private Map<String, Double> amounts(CsvTable.Row row) {
    Map<String, Double> per = new LinkedHashMap<>();
    amounts.forEach(
        (signal, column) -> {
          if (!row.cell(column).isEmpty()) {
            per.put(signal, numbers.read(row, column, PER + signal));
          }
        });
    String signal = row.cell(column(Field.SIGNAL));
    boolean hasAmount = !row.cell(column(Field.AMOUNT)).isEmpty();
    double amount = hasAmount ? numbers.read(row, column(Field.AMOUNT), "amount") : 1;
    if (!signal.isEmpty()) {
      per.merge(signal, amount, Double::sum);
    } else if (hasAmount && amount != 0) {
      throw row.fault("it has an amount and no signal. Name the signal that it is an amount of.");
    }
    return per;
  }

  private String name(CsvTable.Row row, Field field) {
    int column = column(field);
    if (row.cell(column).isEmpty()) {
      throw row.fault(
          "column '" + field.id() + "' is empty. Each row below the header must be a transition.");
    }
    return row.cell(column);
  }

  static boolean terminated(CsvTable.Row row, int column) {
    String cell = row.cell(column);
    if (cell.isEmpty() || FALSE.matcher(cell).matches()) {
      return false;
    }
    if (!TRUE.matcher(cell).matches()) {
      throw row.fault(
          "column 'terminated' is " + Words.quote(cell) + ". It must be true or false, or 1 or 0.");
    }
    return true;
  }

  private int column(Field field) {
    return columns.getOrDefault(field, -1);
  }

  private Field lossField() {
    return columns.containsKey(Field.REWARD) ? Field.REWARD : Field.LOSS;
  }

  private Map<Field, Integer> findColumns(ColumnMap map) {
    CsvTable.Row header = table.header();
    Map<String, Integer> mapped = map.columns(header);
    BitSet taken = new BitSet();
    mapped.forEach(
        (name, column) -> {
          if (isAmount(name)) {
            amounts.put(name.substring(PER.length()).strip(), column);
          } else if (Field.named(name, FIELDS).isEmpty()) {
            throw new InvalidInputException(
                "column maps "
                    + Words.quote(name)
                    + ", which is no field of a transition, nor per:SIGNAL. "
                    + Suggestions.advice(name, FIELDS.stream().map(Field::id).toList()));
          }
          taken.set(column);
        });
    for (int c = taken.nextClearBit(0); c < header.cells().size(); c = taken.nextClearBit(c + 1)) {
      if (isAmount(header.cell(c))
          && amounts.put(header.cell(c).substring(PER.length()).strip(), c) != null) {
        throw header.fault("column " + Words.quote(header.cell(c)) + " stands twice. Remove one.");
      }
    }
    amounts.values().forEach(taken::set);
    Map<Field, Integer> found = Field.columns(header, FIELDS, mapped, taken);
    yieldWeakHeaders(found, taken, mapped.values());
    List<String> unknown =
        IntStream.range(0, header.cells().size())
            .filter(c -> !taken.get(c) && !CsvTable.isIndex(header.cell(c)))
            .mapToObj(header::cell)
            .toList();
    requireFields(found, header, mayLearn && unknown.isEmpty() && found.containsKey(Field.ACTION));
    if (!unknown.isEmpty()) {
      builder.warn(CsvTable.leftOut(unknown));
      builder.explainExcess(
          "The unknown column "
              + Words.quote(unknown)
              + " was left out. If it holds the action or the probability, name it so; if it tells"
              + " several models apart, send one model's rows.");
    }
    if (!found.containsKey(Field.ACTION)) {
      builder.warn(
          "There is no action column, so each row is an action that is named after the state that"
              + " it leads to.");
    }
    return found;
  }

  /** An amount needs its signal, and a weight or an r gives way to a plain reward or loss. */
  private void yieldWeakHeaders(
      Map<Field, Integer> found, BitSet taken, Collection<Integer> mapped) {
    boolean both = found.containsKey(Field.LOSS) && found.containsKey(Field.REWARD);
    for (Field field : List.of(Field.AMOUNT, Field.LOSS, Field.REWARD)) {
      Integer column = found.get(field);
      if (column != null
          && !mapped.contains(column)
          && (field == Field.AMOUNT
              ? !found.containsKey(Field.SIGNAL)
              : both && !CsvTable.plain(table.header().cell(column)).matches("loss|cost|reward"))) {
        found.remove(field);
        taken.clear(column);
        both &= field == Field.AMOUNT;
      }
    }
  }

  private static void requireFields(
      Map<Field, Integer> found, CsvTable.Row header, boolean mayLackNext) {
    String advice =
        " It needs state, action and next, divided by commas, semicolons or tabs. Other headers can"
            + " be mapped, as in column=state=Origin.";
    if (!found.containsKey(Field.STATE) || !(found.containsKey(Field.NEXT) || mayLackNext)) {
      if (found.size() < 2
          && header.cells().size() > 1
          && header.cells().stream().anyMatch(CsvNumbers::isNumber)) {
        throw header.fault(
            "the file has no header: this line is "
                + Words.quote(header.cells())
                + ". Put one above it, such as state,action,next,probability,loss.");
      }
      throw header.fault(
          String.format(
              "the header %s has no column '%s'. If the file has no header, add one.%s",
              Words.quote(header.cells()),
              found.containsKey(Field.STATE) ? "next" : "state",
              advice));
    }
    if (!found.containsKey(Field.ACTION) && found.containsKey(Field.PROBABILITY)) {
      throw header.fault(
          "the header "
              + Words.quote(header.cells())
              + " has probabilities and no column 'action'."
              + advice);
    }
    if (found.containsKey(Field.LOSS) && found.containsKey(Field.REWARD)) {
      throw header.fault("there is both a loss and a reward column. Remove one.");
    }
  }

  private static boolean isAmount(String header) {
    return header.regionMatches(true, 0, PER, 0, PER.length());
  }
}
