package dev.tack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestReport;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.History;
import dev.tack.format.InputLimits;
import dev.tack.format.JsonInput;
import dev.tack.format.MdpRequest;
import dev.tack.format.Options;
import dev.tack.format.PairReader;
import dev.tack.format.Text;
import dev.tack.format.UnreadableException;
import dev.tack.format.Unzipped;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.simulation.Progress;
import dev.tack.table.ColumnMap;
import dev.tack.table.HistoryOptions;
import dev.tack.table.MdpOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** From two files to what each way of deciding would have lost. */
@Command(
    name = "backtest",
    sortOptions = false,
    description = "Shows what Tack would have saved on your own history. It needs no service.")
final class BacktestCommand implements Callable<Integer> {
  private static final InputLimits LIMITS = InputLimits.NONE;

  private record Total(String name, double loss) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Totals(long rounds, List<Total> results, @Nullable Boolean estimated) {}

  @Option(
      names = "--mdp",
      required = true,
      paramLabel = "FILE",
      description = "The choices, as JSON or CSV.")
  Path mdp = Path.of("");

  @Option(
      names = "--history",
      required = true,
      paramLabel = "FILE",
      description = "The costs, as CSV.")
  Path history = Path.of("");

  @Option(
      names = "--column",
      paramLabel = "NAME=HEADER",
      description =
          "The history's column for a signal, pair or time. Any other name makes a feature.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--baseline",
      paramLabel = "POLICY",
      description = "What you do now: a JSON or CSV file, or the JSON itself.")
  @Nullable String baseline;

  @Option(
      names = "--feedback",
      description = "partial adds an auto that sees only its own actions' costs.")
  String feedback = "full";

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Writes the result with plots.")
  @Nullable Path report;

  @Option(names = "--json", description = "Prints only the losses, as JSON.")
  boolean json;

  @Option(
      names = "--mdp-column",
      paramLabel = "NAME=HEADER",
      description = "For an MDP as CSV: the column that holds a field, such as state.")
  List<String> mdpColumns = new ArrayList<>();

  @Option(names = "--start", description = "For an MDP as CSV: the first state.")
  @Nullable String start;

  @Option(
      names = "--goals",
      split = ",",
      description = "For an MDP as CSV: the states that end an episode.")
  @Nullable List<String> goals;

  @Option(names = "--horizon", description = "For an MDP as CSV: the steps of an episode.")
  @Nullable Integer horizon;

  @Option(names = "--discount", description = "For an MDP as CSV.")
  @Nullable Double discount;

  @Option(names = "--end-loss", description = "For an MDP as CSV: {state: loss}, as JSON.")
  @Nullable String endLoss;

  @Option(
      names = "--date-order",
      description = "day-first or month-first, for dates such as 01/02/2024.")
  @Nullable String dateOrder;

  @Option(names = "--zone", description = "Whose calendar days count, such as Europe/Berlin.")
  @Nullable String zone;

  @Option(
      names = "--step-minutes",
      description = "How long a step is, where rows are to be averaged.")
  @Nullable Integer stepMinutes;

  @Option(names = "--default-loss", description = "For pairs that the history leaves out.")
  @Nullable Double defaultLoss;

  @Option(names = "--rewards", description = "The history's cells are rewards.")
  boolean rewards;

  @Override
  public Integer call() throws IOException {
    boolean walks =
        Options.choice("--feedback", feedback, Options.Feedback.values())
            == Options.Feedback.PARTIAL;
    Model model = read("--mdp", mdp, this::model);
    PairReader pairs = new PairReader(model);
    HistoryOptions options =
        new HistoryOptions(
            ColumnMap.parse(columns), null, defaultLoss, rewards, dateOrder, zone, stepMinutes);
    History past = read("--history", history, text -> History.read(text, pairs, options, LIMITS));
    Stream.concat(model.warnings().stream(), past.batch().warnings().stream())
        .forEach(warning -> System.err.println("Note: " + warning));
    Backtest backtest =
        new Backtest(
            new Polytope(model), past, baseline == null ? null : policy(baseline, pairs), walks);
    BacktestResult result;
    try (ProgressBar bar = Progress.bar("backtest", backtest.steps())) {
      result = backtest.run(bar::step);
    }
    List<Total> totals =
        result.results().stream().map(row -> new Total(row.name(), row.loss())).toList();
    System.out.println(
        json
            ? JsonMapper.shared()
                .writeValueAsString(
                    new Totals(result.rounds(), totals, result.estimated() ? Boolean.TRUE : null))
            : BacktestReport.text(result));
    if (report != null) {
      Files.createDirectories(requireNonNull(report.toAbsolutePath().getParent()));
      Files.writeString(
          report,
          BacktestReport.html(
              result, "Backtest of " + mdp.getFileName() + " on " + history.getFileName()));
    }
    return 0;
  }

  private Model model(Text text) {
    boolean isJson =
        text.reader()
            .lines()
            .filter(line -> !line.isBlank())
            .findFirst()
            .orElse("")
            .strip()
            .startsWith("{");
    if (isJson
        && Stream.<@Nullable Object>of(
                start, goals, horizon, discount, endLoss, mdpColumns.isEmpty() ? null : mdpColumns)
            .anyMatch(Objects::nonNull)) {
      throw new InvalidInputException(
          "--mdp-column, --start, --goals, --horizon, --discount and --end-loss go with a CSV file."
              + " With JSON, put them in the file.");
    }
    MdpRequest request =
        isJson
            ? JsonInput.read(text, LIMITS, MdpRequest.class)
            : new MdpOptions(null, start, goals, null, null, horizon, discount, endLoss)
                .read(text, ColumnMap.parse(mdpColumns), LIMITS);
    return Model.of(request.build(LIMITS.mdp(), text.warnings()));
  }

  private static double[] policy(String given, PairReader pairs) {
    Function<Text, double[]> reader = text -> Backtest.policy(text, pairs, LIMITS);
    return given.strip().startsWith("{")
        ? reader.apply(Text.of(given.getBytes(UTF_8), UTF_8))
        : read("--baseline", Path.of(given), reader);
  }

  /** Reads a file, which may be in gzip. A refusal names it, and speaks of flags. */
  private static <T> T read(String flag, Path file, Function<Text, T> reader) {
    try (InputStream in =
        file.toString().endsWith(".gz")
            ? Unzipped.of(Files.newInputStream(file))
            : Files.newInputStream(file)) {
      return reader.apply(Text.of(in.readAllBytes(), null));
    } catch (IOException unreadable) {
      throw new InvalidInputException(
          flag
              + " "
              + file
              + (Files.exists(file)
                  ? " cannot be read: " + unreadable.getMessage()
                  : " does not exist."));
    } catch (InvalidInputException | UnreadableException refused) {
      String advice =
          String.valueOf(refused.getMessage())
              .replace("column=", flag.equals("--mdp") ? "--mdp-column " : "--column ")
              .replace("dateOrder=", "--date-order ")
              .replace("stepMinutes=", "--step-minutes ");
      throw new InvalidInputException(file + ": " + advice);
    }
  }
}
