package dev.tack.format;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads an MDP's transitions from CSV, one a row. */
public final class MdpCsv {
  private static final int WIDEST = 20_000;
  private static final List<String> REQUIRED = List.of("state", "action", "next");
  private static final Map<String, String> FIELDS =
      Map.ofEntries(
          Map.entry("state", "state"),
          Map.entry("idstatefrom", "state"),
          Map.entry("action", "action"),
          Map.entry("idaction", "action"),
          Map.entry("next", "next"),
          Map.entry("nextstate", "next"),
          Map.entry("idstateto", "next"),
          Map.entry("probability", "probability"),
          Map.entry("prob", "probability"),
          Map.entry("loss", "loss"),
          Map.entry("cost", "loss"),
          Map.entry("reward", "reward"),
          Map.entry("terminated", "terminated"),
          Map.entry("done", "terminated"),
          Map.entry("terminal", "terminated"),
          Map.entry("isterminal", "terminated"),
          Map.entry("isdone", "terminated"));
  private static final Pattern TRUE = Pattern.compile("(?i)true|t|yes|y|1([.,]0*)?|wahr|vrai");
  private static final Pattern FALSE = Pattern.compile("(?i)|false|f|no|n|0([.,]0*)?|falsch|faux");

  private MdpCsv() {}

  /** Reads the rows, noting the lines and columns that it leaves out. */
  public static TransitionRows read(Text text, SizeLimits limits) {
    CsvTable table =
        CsvTable.open(
            text,
            WIDEST,
            cells ->
                (int)
                    cells.stream().map(MdpCsv::field).filter(Objects::nonNull).distinct().count());
    MdpBuilder builder = new MdpBuilder(limits);
    Map<String, Integer> columns = columns(table.header(), builder);
    table.warnings().forEach(builder::warn);
    LongStream.Builder blank = LongStream.builder();
    CsvNumbers numbers = table.numbers();
    int[] names = REQUIRED.stream().mapToInt(field -> requireNonNull(columns.get(field))).toArray();
    int probability = columns.getOrDefault("probability", -1);
    String lossName = columns.containsKey("reward") ? "reward" : "loss";
    int loss = columns.getOrDefault(lossName, -1);
    int ending = columns.getOrDefault("terminated", -1);
    int sign = columns.containsKey("reward") ? -1 : 1;
    table.forEachRow(
        false,
        row -> {
          boolean terminated = flag(row, ending);
          for (int k = 0; k < names.length - (terminated ? 1 : 0); k++) {
            if (row.cell(names[k]).isEmpty()) {
              throw row.fault(
                  "column '"
                      + REQUIRED.get(k)
                      + "' is empty. Each row below the header must be a transition.");
            }
          }
          double p =
              row.cell(probability).isEmpty() ? 1 : numbers.read(row, probability, "probability");
          Double cost =
              row.cell(loss).isEmpty() ? null : sign * numbers.readUnbounded(row, loss, lossName);
          if (loss >= 0 && cost == null) {
            blank.add(row.line());
          }
          try {
            String next = row.cell(names[2]).isEmpty() ? null : row.cell(names[2]);
            TransitionRows.add(builder, row.cell(names[0]), row.cell(names[1]), next, p, cost);
            if (terminated) {
              builder.terminated();
            }
          } catch (InvalidInputException refused) {
            throw row.fault(String.valueOf(refused.getMessage()));
          }
        });
    numbers.finish();
    long[] lines = blank.build().toArray();
    if (lines.length > 0) {
      builder.warn(
          "An empty "
              + lossName
              + " counts as 0, on line "
              + Words.list(
                  Arrays.stream(lines).limit(6).mapToObj(Long::toString).toList(), lines.length)
              + ".");
    }
    return new TransitionRows(builder);
  }

  private static boolean flag(CsvTable.Row row, int column) {
    String cell = row.cell(column);
    if (!TRUE.matcher(cell).matches() && !FALSE.matcher(cell).matches()) {
      throw row.fault(
          "column 'terminated' is " + Words.quote(cell) + ". It must be true or false, or 1 or 0.");
    }
    return TRUE.matcher(cell).matches();
  }

  private static @Nullable String field(String header) {
    return FIELDS.get(header.toLowerCase(Locale.ROOT).replaceAll("[ _-]", ""));
  }

  private static Map<String, Integer> columns(CsvTable.Row header, MdpBuilder builder) {
    Map<String, Integer> columns = new HashMap<>();
    List<String> unknown = new ArrayList<>();
    for (int c = 0; c < header.cells().size(); c++) {
      String field = field(header.cell(c));
      if (field == null && !CsvTable.isIndex(header.cell(c))) {
        unknown.add(header.cell(c));
      } else if (field != null && columns.put(field, c) != null) {
        throw header.fault("two columns stand for '" + field + "'. Remove one.");
      }
    }
    for (String field : REQUIRED) {
      if (!columns.containsKey(field)) {
        throw header.fault(
            "the header "
                + Words.quote(header.cells())
                + " has no column '"
                + field
                + "'. It needs state, action and next (or idstatefrom, idaction and idstateto),"
                + " divided by commas, semicolons or tabs.");
      }
    }
    if (columns.containsKey("loss") && columns.containsKey("reward")) {
      throw header.fault("there is both a loss and a reward column. Remove one.");
    }
    if (!unknown.isEmpty()) {
      builder.warn(CsvTable.leftOut(unknown));
      builder.explainExcess(
          "The unknown column "
              + Words.quote(unknown)
              + " was left out. If it holds the probability, name it so; if it tells several models"
              + " apart, send one model's rows.");
    }
    return columns;
  }
}
