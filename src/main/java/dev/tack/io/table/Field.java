package dev.tack.io.table;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a column may hold beside pairs, signals and features, with the headers that people give it.
 */
public enum Field {
  STATE(
      "state",
      "idstatefrom",
      "fromstate",
      "statefrom",
      "currentstate",
      "from",
      "source",
      "src",
      "origin",
      "s",
      "u",
      "tail",
      "fromnode",
      "initnode",
      "sourcestate"),
  ACTION("action", "idaction", "actionid", "act", "a", "decision", "choice"),
  NEXT(
      "next",
      "nextstate",
      "idstateto",
      "tostate",
      "stateto",
      "statenext",
      "newstate",
      "to",
      "target",
      "dst",
      "dest",
      "destination",
      "successor",
      "s'",
      "snext",
      "nexts",
      "sprime",
      "sp",
      "s2",
      "v",
      "head",
      "tonode",
      "termnode",
      "targetstate"),
  PROBABILITY("probability", "prob", "transitionprobability", "transitionprob", "proba", "pr", "p"),
  LOSS("loss", "cost", "costs", "weight"),
  REWARD("reward", "rewards", "payoff", "r"),
  TERMINATED("terminated", "done", "terminal", "isterminal", "isdone"),
  SIGNAL("signal"),
  AMOUNT("amount"),

  VALUE("value"),
  ROUND("round"),
  EPISODE("episode", "episodeid", "ep", "trajectory", "trajectoryid", "run", "trial"),
  STEP("step"),
  START("start"),
  TIME("time", "date", "datetime", "timestamp"),
  HOUR("hour", "hours", "hr", "he", "hourending", "hourofday", "stunde"),
  YEAR("year", "yr", "yyyy", "jahr", "anno", "año", "ano", "année"),
  MONTH("month", "mo", "mm", "monat", "mese", "mes", "mois"),
  DAY("day", "dy", "dd", "tag", "giorno", "día", "dia", "jour"),
  WEEK("week", "isoweek", "weeknumber", "weekno", "wk", "kw", "woche", "semaine", "semana");

  private static final Pattern SERIES =
      Pattern.compile(
          "(?i).*(entity|area|zone|node|region|country|meter|register|sensor|instance|location|station|site|channel|series|customer|store|shop|product|\\bitem|\\bsku|\\bid)(s|id|name|no|nr|code|key|type)?\\b.*");

  /** Words that make a column one of measurements, whatever it is of. */
  private static final Pattern MEASURE =
      Pattern.compile(
          "(?i).*\\b(reading|value|sales|price|load|power|energy|output|count|total|temp\\w*|k?wh?|parameters?|time.?zone)\\b.*");

  /** The surest first. Where a table has several, that one counts. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of is unmodifiable.
  private final List<String> headers;

  Field(String... headers) {
    this.headers = List.of(headers);
  }

  public String id() {
    return headers.get(0);
  }

  /** All but the parts of a date, which are found by their headers alone. */
  public static Set<Field> mappable() {
    return EnumSet.range(STATE, HOUR);
  }

  /** The column with its surest header, among headers that are {@link CsvTable#plain}; or -1. */
  public int firstIn(List<String> plain) {
    return headers.stream().mapToInt(plain::indexOf).filter(c -> c >= 0).findFirst().orElse(-1);
  }

  /** Whether a header suggests that its column tells several series apart. */
  public static boolean namesSeries(String header) {
    String words = header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|_|(?<=\\p{L})(?=\\d)", " ");
    return SERIES.matcher(words).matches()
        && (!MEASURE.matcher(words).matches()
            || words.matches("(?i).*\\b(area|id|zone name)\\b.*")
            || words.matches("(?i).*\\b(price|load) zone.*"));
  }

  /** How many of some fields a line's cells name. */
  public static int score(List<String> cells, Set<Field> fields) {
    List<String> plain = cells.stream().map(CsvTable::plain).toList();
    return (int)
        fields.stream().filter(field -> field.headers.stream().anyMatch(plain::contains)).count();
  }

  /**
   * Finds the columns of some fields: those that are mapped, and then the others by their headers.
   *
   * @param taken the columns that hold something else; those found are added
   */
  public static Map<Field, Integer> columns(
      CsvTable.Row header, Set<Field> fields, Map<String, Integer> mapped, BitSet taken) {
    Map<Field, Integer> columns = new EnumMap<>(Field.class);
    mapped.forEach(
        (name, column) -> named(name, fields).ifPresent(field -> columns.put(field, column)));
    columns.values().forEach(taken::set);
    List<String> plain = header.cells().stream().map(CsvTable::plain).toList();
    for (Field field : fields) {
      for (String name : columns.containsKey(field) ? List.<String>of() : field.headers) {
        int[] found =
            IntStream.range(0, plain.size())
                .filter(c -> !taken.get(c) && plain.get(c).equals(name))
                .toArray();
        if (found.length > 1) {
          throw header.fault("two columns stand for '" + field.id() + "'. Remove one.");
        }
        if (found.length == 1) {
          columns.put(field, found[0]);
          taken.set(found[0]);
          break;
        }
      }
    }
    return columns;
  }

  /** The field that a {@code column} mapping names. */
  public static Optional<Field> named(String name, Set<Field> fields) {
    return fields.stream()
        .filter(field -> field.headers.contains(CsvTable.plain(name)))
        .findFirst();
  }
}
