package dev.tack.io.table;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.Observation;
import dev.tack.io.text.InputLimits;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the rows of an {@link EpisodeLog}, and gathers them into episodes. */
final class LogRows {
  static final Set<Field> FIELDS =
      EnumSet.of(
          Field.STATE,
          Field.ACTION,
          Field.NEXT,
          Field.LOSS,
          Field.REWARD,
          Field.TERMINATED,
          Field.ROUND,
          Field.EPISODE,
          Field.STEP);

  /** About the numbers that a row takes in memory. */
  private static final int ROW_NUMBERS = 8;

  private final CsvTable table;
  private final InputLimits limits;
  private final Map<Field, Integer> columns;
  private final CsvNumbers numbers;
  private final List<String> warnings;
  private final UnaryOperator<String> states;
  private final UnaryOperator<String> actions;
  private final Map<String, List<EpisodeLog.Step>> episodes = new LinkedHashMap<>();

  /** Tack's own log has the steps as they were reported, in any order and with any missing. */
  private final boolean isTacks;

  private int rows;

  LogRows(CsvTable table, ColumnMap map, InputLimits limits) {
    this.table = table;
    this.limits = limits;
    warnings = new ArrayList<>(table.warnings());
    CsvTable.Row header = table.header();
    isTacks = header.cells().equals(EpisodeLog.HEADER);
    Map<String, Integer> mapped =
        isTacks ? Map.of("loss", EpisodeLog.HEADER.size() - 1) : map.columns(header);
    for (String name : mapped.keySet()) {
      if (Field.named(name, FIELDS).isEmpty()) {
        throw new InvalidInputException(
            "column maps "
                + Words.quote(name)
                + ", which is no field of a log. "
                + Suggestions.advice(name, FIELDS.stream().map(Field::id).toList()));
      }
    }
    BitSet taken = new BitSet();
    columns = Field.columns(header, FIELDS, mapped, taken);
    if (!has(Field.STATE) || !has(Field.ACTION) || !(has(Field.ROUND) || has(Field.EPISODE))) {
      throw header.fault(
          "the header is "
              + Words.quote(header.cells())
              + ". A log of episodes has round, step, state, action, next and loss. Other headers"
              + " can be mapped, as in column=state=Observation.");
    }
    if (has(Field.LOSS) && has(Field.REWARD)) {
      throw header.fault("there is both a loss and a reward column. Remove one.");
    }
    List<String> unknown =
        IntStream.range(0, header.cells().size())
            .filter(c -> !taken.get(c) && !CsvTable.isIndex(header.cell(c)))
            .mapToObj(header::cell)
            .toList();
    if (!unknown.isEmpty()) {
      warnings.add(CsvTable.leftOut(unknown));
    }
    numbers = new CsvNumbers(table, new int[] {column(Field.LOSS), column(Field.REWARD)});
    states = names(column(Field.STATE), column(Field.NEXT));
    actions = names(column(Field.ACTION));
  }

  /** Gives each name the first of the spellings that an MDP would take for the same. */
  private UnaryOperator<String> names(int... of) {
    if (isTacks) {
      return name -> name;
    }
    UnaryOperator<String> whole = WholeNames.in(table, of);
    Map<String, String> first = new HashMap<>();
    return name -> first.computeIfAbsent(Words.spaced(name), key -> whole.apply(name));
  }

  private boolean has(Field field) {
    return columns.containsKey(field);
  }

  private int column(Field field) {
    return columns.getOrDefault(field, -1);
  }

  EpisodeLog read() {
    table.forEachRow(this::add);
    if (rows == 0) {
      throw new InvalidInputException(
          "The log has no steps. Give a row for each below its header.");
    }
    warnings.addAll(numbers.warnings());
    int first =
        episodes.values().stream().flatMap(List::stream).mapToInt(LogRows::number).min().orElse(0);

    boolean fromOne = first == 1 && !isTacks;
    if (fromOne) {
      warnings.add("The file counts its steps from 1, and Tack from 0.");
    }
    if (!has(Field.NEXT)) {
      warnings.add(
          "There is no column next, so each step is taken to lead to the state of the next. The"
              + " last step of an episode is left out unless it is terminated.");
    }
    List<String> labels = new ArrayList<>(episodes.keySet());
    boolean numbered = labels.stream().allMatch(label -> label.matches("\\d{1,15}"));
    if (numbered) {
      labels.sort(Comparator.comparingLong(Long::parseLong));
    }
    return new EpisodeLog(
        labels.stream().map(label -> inOrder(label, fromOne ? 1 : 0)).toList(),
        numbered && !has(Field.EPISODE) ? rounds(labels) : new long[0],
        warnings);
  }

  private void add(CsvTable.Row row) {
    String label =
        Stream.of(Field.ROUND, Field.EPISODE)
            .filter(this::has)
            .map(field -> name(row, field).replaceFirst("^(\\d+)[.]0+$", "$1"))
            .collect(Collectors.joining("/"));
    List<EpisodeLog.Step> steps = episodes.computeIfAbsent(label, any -> new ArrayList<>());
    limits.requireBatch(episodes.size(), 0);
    limits.requireBatch(1, (long) ROW_NUMBERS * ++rows);
    limits.allocate(4 * ROW_NUMBERS);
    if (row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1) {
      String next = row.name(column(Field.NEXT), whole -> isTacks);
      steps.add(
          new EpisodeLog.Step(
              row.line(),
              new Observation(
                  states.apply(name(row, Field.STATE)),
                  actions.apply(name(row, Field.ACTION)),
                  has(Field.STEP) ? step(row) : steps.size(),
                  amount(row, Field.LOSS),
                  amount(row, Field.REWARD),
                  next.isEmpty() ? null : states.apply(CsvTable.unsafe(next)),
                  MdpCsv.terminated(row, column(Field.TERMINATED)))));
    }
  }

  private String name(CsvTable.Row row, Field field) {
    if (row.cell(column(field)).isEmpty()) {
      throw row.fault(
          "column '" + field.id() + "' is empty. Each row below the header must be a step.");
    }
    return CsvTable.unsafe(row.name(column(field), whole -> isTacks));
  }

  private int step(CsvTable.Row row) {
    String cell = name(row, Field.STEP);
    if (!cell.matches("\\d{1,6}([.,]0{1,2})?")) {
      throw row.fault(
          "column 'step' is " + Words.quote(cell) + ". It must be a whole number, from 0.");
    }
    return Integer.parseInt(cell.replaceFirst("[.,].*", ""));
  }

  private @Nullable Double amount(CsvTable.Row row, Field field) {
    return row.cell(column(field)).isEmpty() ? null : numbers.read(row, column(field), field.id());
  }

  static int number(EpisodeLog.Step step) {
    return requireNonNull(step.seen().step());
  }

  private List<EpisodeLog.Step> inOrder(String label, int origin) {
    List<EpisodeLog.Step> given = requireNonNull(episodes.get(label));
    if (isTacks) {
      return given;
    }
    given.sort(Comparator.comparingInt(LogRows::number));
    List<EpisodeLog.Step> steps = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Observation seen = given.get(i).seen();
      int step = number(given.get(i));
      EpisodeLog.Step after = i + 1 < given.size() ? given.get(i + 1) : null;
      if (after != null && number(after) == step) {
        throw new InvalidInputException(
            String.format(
                "CSV lines %s and %s are both step %s of the episode %s. Remove one, or give each"
                    + " episode a number of its own.",
                given.get(i).line(), after.line(), step, Words.quote(label)));
      }
      String next =
          !has(Field.NEXT) && after != null && number(after) == step + 1
              ? after.seen().state()
              : seen.next();
      if (has(Field.NEXT) || next != null || Boolean.TRUE.equals(seen.terminated())) {
        steps.add(
            new EpisodeLog.Step(
                given.get(i).line(),
                new Observation(
                    seen.state(),
                    seen.action(),
                    step - origin,
                    seen.loss(),
                    seen.reward(),
                    next,
                    seen.terminated())));
      }
    }
    return steps;
  }

  /**
   * Rounds that follow each other keep their numbers, so that a file which is sent again changes
   * nothing. So do those of Tack's own log.
   */
  private long[] rounds(List<String> labels) {
    long[] rounds = labels.stream().mapToLong(Long::parseLong).toArray();
    long span = rounds[rounds.length - 1] - rounds[0] + 1;
    if (!isTacks && span != rounds.length) {
      warnings.add(
          "The file's rounds skip numbers, so they were taken as the next rounds in order.");
      return new long[0];
    }
    limits.requireBatch((int) Math.min(Integer.MAX_VALUE, span), 0);
    if (rounds[0] == 0) {
      warnings.add("The file counts its rounds from 0, and Tack from 1.");
      Arrays.setAll(rounds, i -> rounds[i] + 1);
    }
    return rounds;
  }
}
