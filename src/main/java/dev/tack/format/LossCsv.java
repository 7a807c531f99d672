package dev.tack.format;

import static java.util.Objects.requireNonNull;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.Words;
import dev.tack.sparse.DoubleList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A batch of losses from CSV: a row for each round and a column for each {@code state:action}.
 * Without a header, the columns are the pairs in order.
 *
 * @param warnings what was left out
 * @param round the first row's round, if there is a {@code round} column
 */
public record LossCsv(@Nullable Long round, List<double[]> losses, List<String> warnings) {

  private static final int IGNORED = -1;
  private static final int ROUND = -2;
  private static final int AMBIGUOUS = -3;

  /** A pair's column header, made safe for spreadsheets, which take some texts for formulas. */
  public static String header(Mdp mdp, int pair) {
    String label = label(mdp, pair);
    return "=+-@'".indexOf(label.charAt(0)) >= 0 || Character.isWhitespace(label.charAt(0))
        ? "'" + label
        : label;
  }

  private static String label(Mdp mdp, int pair) {
    return mdp.states().get(mdp.state(pair)) + ":" + mdp.action(pair);
  }

  /** Reads the batch. The sign is -1 if the cells are rewards. */
  public static LossCsv read(
      Text text, Model model, int sign, @Nullable Double defaultLoss, InputLimits limits) {
    Mdp mdp = model.mdp();
    Map<String, Integer> labels = labels(mdp);
    CsvTable table =
        CsvTable.open(text, 4L * mdp.pairs() + 20_000, cells -> score(cells, labels, mdp.pairs()));
    CsvTable.Row header = table.header();
    boolean bare = header.cells().stream().allMatch(CsvNumbers::isNumber);
    List<String> warnings = new ArrayList<>(table.warnings());
    int[] columns = bare ? bareColumns(table, mdp) : columns(header, labels, mdp, warnings);
    double[] omitted = new double[mdp.pairs()];
    BitSet given = new BitSet();
    Arrays.stream(columns).filter(j -> j >= 0).forEach(given::set);
    PairReader reader = new PairReader(model);
    Arrays.setAll(omitted, j -> given.get(j) ? 0 : reader.omitted("The CSV", j, defaultLoss));
    CsvNumbers numbers = table.numbers();
    List<double[]> losses = new ArrayList<>();
    DoubleList rounds = new DoubleList();
    table.forEachRow(
        bare,
        row -> {
          limits.requireBatch(losses.size() + 1, mdp.pairs());
          limits.allocate(mdp.pairs());
          double[] loss = omitted.clone();
          for (int c = 0; c < columns.length; c++) {
            if (columns[c] == ROUND) {
              addRound(row, numbers.read(row, c, "round"), rounds);
            } else if (columns[c] >= 0) {
              loss[columns[c]] =
                  row.cell(c).isEmpty() && defaultLoss != null
                      ? defaultLoss + 0.0
                      : sign * numbers.read(row, c, bare ? label(mdp, c) : header.cell(c)) + 0.0;
            }
          }
          losses.add(loss);
        });
    numbers.finish();
    return new LossCsv(rounds.size() == 0 ? null : (long) rounds.get(0), losses, warnings);
  }

  private static void addRound(CsvTable.Row row, double round, DoubleList rounds) {
    boolean follows =
        rounds.size() == 0
            ? round >= 1 && round == Math.rint(round)
            : round == rounds.get(rounds.size() - 1) + 1;
    if (!follows) {
      throw row.fault(
          "round is "
              + Words.number(round)
              + ". Rounds are whole numbers from 1, and each row follows the last.");
    }
    rounds.add(round);
  }

  /** Each pair's label and, where that is no other's, its safe and its lower-case form. */
  private static Map<String, Integer> labels(Mdp mdp) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> labels = new HashMap<>();
    for (int j = 0; j < mdp.pairs(); j++) {
      exact.merge(header(mdp, j), j, (one, other) -> AMBIGUOUS);
      labels.merge(loose(label(mdp, j)), j, (one, other) -> AMBIGUOUS);
    }
    for (int j = 0; j < mdp.pairs(); j++) {
      labels.put(label(mdp, j), requireNonNull(exact.get(header(mdp, j))));
    }
    labels.putAll(exact);
    return labels;
  }

  private static String loose(String label) {
    return "\0" + Words.key(label).toLowerCase(Locale.ROOT).replace(" :", ":").replace(": ", ":");
  }

  private static @Nullable Integer find(Map<String, Integer> labels, String cell) {
    return labels.containsKey(cell) ? labels.get(cell) : labels.get(loose(cell));
  }

  private static int score(List<String> cells, Map<String, Integer> labels, int pairs) {
    long named = cells.stream().filter(cell -> find(labels, cell) != null).count();
    if (named > 0) {
      return 3 + (int) named;
    }
    boolean numeric = cells.stream().allMatch(CsvNumbers::isNumber);
    return numeric ? (cells.size() == pairs ? 2 : 1) : 0;
  }

  private static int[] bareColumns(CsvTable table, Mdp mdp) {
    CsvTable.Row first = table.header();
    String advice = " Give each column a header such as " + Words.quote(label(mdp, 0)) + ".";
    if (!table.title().isEmpty()) {
      throw new InvalidInputException(
          "The CSV's header "
              + Words.quote(table.title().get(table.title().size() - 1))
              + " names no pair of the MDP."
              + advice);
    }
    if (first.cells().size() != mdp.pairs()) {
      throw first.fault(
          "it has "
              + first.cells().size()
              + " numbers, and the MDP has "
              + mdp.pairs()
              + " pairs."
              + advice);
    }
    if (mdp.pairs() > 2
        && IntStream.range(0, mdp.pairs())
            .allMatch(c -> first.cell(c).equals(Integer.toString(c)))) {
      throw first.fault("0, 1, 2 and so on may be pandas' column numbers or a loss." + advice);
    }
    return IntStream.range(0, mdp.pairs()).toArray();
  }

  private static int[] columns(
      CsvTable.Row header, Map<String, Integer> labels, Mdp mdp, List<String> warnings) {
    List<String> unknown = new ArrayList<>();
    int[] columns = new int[header.cells().size()];
    Set<Integer> seen = new HashSet<>();
    for (int c = 0; c < columns.length; c++) {
      String name = header.cell(c);
      Integer pair = find(labels, name);
      if (pair == null
          && !name.equalsIgnoreCase("round")
          && !CsvTable.isIndex(name)
          && !HistoryCsv.RESULT_COLUMNS.contains(name)) {
        unknown.add(name);
      }
      columns[c] = pair != null ? pair : name.equalsIgnoreCase("round") ? ROUND : IGNORED;
      if (columns[c] == AMBIGUOUS) {
        throw header.fault(
            "column "
                + Words.quote(name)
                + " fits more than one pair. Spell it exactly, or send the losses as JSON.");
      }
      if (columns[c] != IGNORED && !seen.add(columns[c])) {
        throw header.fault("column " + Words.quote(name) + " stands twice. Remove one.");
      }
    }
    // While any pair lacks its column, an unknown one may be that column misspelt.
    List<String> lacking =
        IntStream.range(0, mdp.pairs())
            .filter(j -> !seen.contains(j))
            .mapToObj(j -> label(mdp, j))
            .toList();
    if (!unknown.isEmpty() && !lacking.isEmpty()) {
      throw header.fault(
          "column "
              + Words.quote(unknown.get(0))
              + " is no state:action of the MDP. Correct it or remove it. "
              + Spelling.advice(unknown.get(0), lacking));
    }
    if (!unknown.isEmpty()) {
      warnings.add(CsvTable.leftOut(unknown));
    }
    return columns;
  }

  /** As a batch. The query may give the first round, if the file does not give another. */
  public Batch toBatch(@Nullable Long given) {
    if (given != null && round != null && !given.equals(round)) {
      throw new InvalidInputException(
          "The query says round "
              + given
              + ", and the CSV starts at round "
              + round
              + ". Leave one out.");
    }
    return new Batch(
        given != null ? given : round,
        losses.stream().map(loss -> new Batch.Entry(Costs.losses(loss), null)).toList(),
        warnings);
  }
}
