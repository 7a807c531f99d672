package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.request.PairReader;
import dev.tack.io.request.PairValues;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** A policy as CSV: a row for each action that it takes, with its step under a horizon. */
public final class PolicyCsv {
  private static final Set<Field> FIELDS =
      EnumSet.of(Field.STATE, Field.ACTION, Field.PROBABILITY, Field.STEP);
  private static final int WIDEST = 1000;

  private PolicyCsv() {}

  /**
   * Writes a policy. Given the actions' values, it has a row for each action that has a value as
   * well.
   */
  public static void write(OutputStream out, Mdp mdp, double[] policy, double @Nullable [] values)
      throws IOException {
    CSVPrinter csv =
        CSVFormat.RFC4180.print(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    int from = mdp.horizon() > 0 ? 0 : 1;
    int to = values == null ? 4 : 5;
    csv.printRecord(List.of("step", "state", "action", "probability", "value").subList(from, to));
    for (int j = 0; j < policy.length; j++) {
      int pair = j % mdp.pairs();
      boolean valued = values != null && Double.isFinite(values[j]);
      if (policy[j] > 0 || valued) {
        csv.printRecord(
            List.of(
                    j / mdp.pairs(),
                    CsvTable.printed(CsvTable.safe(mdp.states().get(mdp.state(pair)))),
                    CsvTable.printed(CsvTable.safe(mdp.action(pair))),
                    policy[j],
                    values != null && valued ? values[j] : "")
                .subList(from, to));
      }
    }
    csv.flush();
  }

  /**
   * Without a column probability each row is certain, and without a column step it holds in all.
   */
  public static PairValues read(Text text, PairReader pairs, InputLimits limits) {
    CsvTable table = CsvTable.open(text, WIDEST, cells -> Field.score(cells, FIELDS));
    Map<Field, Integer> columns = Field.columns(table.header(), FIELDS, Map.of(), new BitSet());
    Integer state = columns.get(Field.STATE);
    Integer action = columns.get(Field.ACTION);
    if (state == null || action == null) {
      throw table
          .header()
          .fault(
              "a policy needs a header with state and action, and may have probability and step.");
    }
    int probability = columns.getOrDefault(Field.PROBABILITY, -1);
    int stepColumn = columns.getOrDefault(Field.STEP, -1);
    Mdp mdp = pairs.mdp();
    limits.allocate((long) mdp.steps() * mdp.pairs());
    double[][] steps = new double[stepColumn < 0 ? 1 : mdp.steps()][mdp.pairs()];
    CsvNumbers numbers = new CsvNumbers(table, probability);
    table.forEachRow(
        row -> {
          int step = stepColumn < 0 ? 0 : (int) numbers.read(row, stepColumn, "step");
          double share = probability < 0 ? 1 : numbers.read(row, probability, "probability");
          try {
            steps[stepColumn < 0 ? 0 : pairs.step("the row", step)][
                    pairs
                        .index()
                        .pair(
                            "the row",
                            CsvTable.unsafe(
                                row.name(
                                    state, name -> pairs.index().hasState(CsvTable.unsafe(name)))),
                            CsvTable.unsafe(
                                row.name(
                                    action,
                                    name -> pairs.index().hasAction(CsvTable.unsafe(name)))))] +=
                share;
          } catch (InvalidInputException unknown) {
            throw row.fault(String.valueOf(unknown.getMessage()));
          }
        });
    return steps.length == 1
        ? new PairValues.Flat(steps[0])
        : new PairValues.Rows(Stream.of(steps).<PairValues>map(PairValues.Flat::new).toList());
  }
}
