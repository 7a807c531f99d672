package dev.tack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestReport;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.BacktestRun;
import dev.tack.backtest.ClockBacktest;
import dev.tack.io.clock.ClockHistory;
import dev.tack.io.clock.ClockOptions;
import dev.tack.io.history.History;
import dev.tack.io.history.Reading;
import dev.tack.io.json.JsonInput;
import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.ModelBodies;
import dev.tack.io.request.PairReader;
import dev.tack.io.request.ParameterOptions;
import dev.tack.io.request.SessionSettings;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.table.MdpOptions;
import dev.tack.io.table.Workbook;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.io.text.UnreadableException;
import dev.tack.io.text.Unzipped;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.ClockProblem;
import dev.tack.problem.DecisionProblem;
import dev.tack.simulation.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** From two files to what each way of deciding would have lost. */
@Command(
    name = "backtest",
    sortOptions = false,
    description = "Shows what Tack would have saved on your own history. It needs no service.")
final class BacktestCommand implements Callable<Integer> {
  private static final InputLimits LIMITS = InputLimits.NONE;

  /** Formulas can describe far more than a file could list. */
  private static final SizeLimits SIZES = SizeLimits.ofHeap();

  private record Total(String name, double loss) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Totals(
      long rounds,
      List<Total> results,
      @Nullable Boolean estimated,
      Reading reading,
      List<String> caveats,
      @Nullable List<BacktestResult.Part> months,
      @Nullable List<BacktestResult.Part> members) {}

  @Option(
      names = "--mdp",
      required = true,
      paramLabel = "FILE",
      description = "The choices, as formulas or rows: YAML, JSON or CSV.")
  Path mdp = Path.of("");

  @Option(
      names = "--history",
      required = true,
      paramLabel = "FILE",
      description = "The costs, as CSV or .xlsx.")
  Path history = Path.of("");

  @Option(
      names = "--baseline",
      paramLabel = "POLICY",
      description = "What you do now: a policy or a rule, as a file or written out.")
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

  @Option(
      names = "--csv",
      paramLabel = "FILE.csv",
      description = "Writes each member's losses, worst first; without members, each month's.")
  @Nullable Path csv;

  @Option(names = "--json", description = "Prints only the losses, as JSON.")
  boolean json;

  private final Flags<HistoryOptions> historyFlags;
  private final Flags<ClockOptions> clockFlags;
  private final Flags<MdpOptions> mdpFlags;
  private final Flags<ParameterOptions> parameterFlags;
  private final CommandSpec spec = CommandSpec.forAnnotatedObject(this);

  BacktestCommand() {
    historyFlags = new Flags<>(HistoryOptions.class, spec, "");
    clockFlags = new Flags<>(ClockOptions.class, spec, "");
    mdpFlags = new Flags<>(MdpOptions.class, spec, "mdp-");
    parameterFlags = new Flags<>(ParameterOptions.class, spec, "");
  }

  CommandSpec spec() {
    return spec;
  }

  @Override
  public Integer call() throws IOException {
    BacktestRun backtest = prepare(read("--mdp", mdp, null, mdpFlags, this::model));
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
                    new Totals(
                        result.rounds(),
                        totals,
                        result.estimated() ? Boolean.TRUE : null,
                        result.reading(),
                        result.caveats(),
                        result.months(),
                        result.members()))
            : BacktestReport.text(result));
    if (report != null) {
      Files.createDirectories(requireNonNull(report.toAbsolutePath().getParent()));
      Files.writeString(
          report,
          BacktestReport.html(
              result, "Backtest of " + mdp.getFileName() + " on " + history.getFileName()));
    }
    if (csv != null) {
      try (OutputStream out = Files.newOutputStream(csv)) {
        BacktestReport.csv(result, out);
      }
    }
    return 0;
  }

  private BacktestRun prepare(DecisionProblem model) {
    boolean walks = SessionSettings.isPartial("--feedback", feedback);
    HistoryOptions options = historyFlags.values();
    if (model instanceof ClockProblem problem && !walks) {
      ClockHistory past =
          read(
              "--history",
              history,
              options.sheet(),
              historyFlags,
              text -> new ClockHistory(text, problem, options, clockFlags.values(), LIMITS));
      note(past.warnings.stream());
      return baseline == null
          ? new ClockBacktest(past, null)
          : policy(baseline, text -> new ClockBacktest(past, text.whole()));
    }
    clockFlags.values().requireNone();
    PairReader pairs = new PairReader(model.withRounds());
    History past =
        read(
            "--history",
            history,
            options.sheet(),
            historyFlags,
            text -> History.read(text, pairs, options, LIMITS));
    note(Stream.concat(model.warnings().stream(), past.batch().warnings().stream()));
    return new Backtest(
        model.withRounds(),
        past,
        baseline == null ? null : policy(baseline, text -> Backtest.policy(text, pairs, LIMITS)),
        walks);
  }

  private void note(Stream<String> warnings) {
    warnings.forEach(warning -> System.err.println("Note: " + historyFlags.inFlags(warning)));
  }

  /** A file is YAML by its name, or if its first line that is no comment has a field. */
  private DecisionProblem model(Text text) {
    String first =
        text.reader()
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .findFirst()
            .orElse("");
    boolean yaml =
        mdp.toString().matches("(?i).*\\.ya?ml(\\.gz)?")
            || (!mdp.toString().matches("(?i).*\\.(csv|tsv|xlsx)(\\.gz)?")
                && first.matches("---|\\w+:( .*)?"));
    boolean table = !yaml && !first.startsWith("{");
    if (!table && !mdpFlags.given().isEmpty()) {
      throw new InvalidInputException(
          "These go with a CSV file: "
              + String.join(", ", mdpFlags.given())
              + ". With JSON or YAML, put them in the file.");
    }
    MdpRequest request =
        table
            ? mdpFlags.values().read(text, LIMITS)
            : JsonInput.read(ModelBodies.asRequest(text, yaml, null), LIMITS, MdpRequest.class);
    return request.build(SIZES, text.warnings(), parameterFlags.values()).analyse(LIMITS.mdp());
  }

  private <T> T policy(String given, Function<Text, T> reader) {
    return given.strip().startsWith("{") || given.matches("(?s)\\w+: .*")
        ? reader.apply(Text.of(given.getBytes(UTF_8), UTF_8))
        : read("--baseline", Path.of(given), null, historyFlags, reader);
  }

  /** Reads a file, which may be in gzip. A refusal names it, and speaks of flags. */
  private static <T> T read(
      String flag, Path file, @Nullable String sheet, Flags<?> flags, Function<Text, T> reader) {
    try (InputStream in =
        file.toString().endsWith(".gz")
            ? Unzipped.of(Files.newInputStream(file))
            : Files.newInputStream(file)) {
      return reader.apply(
          Workbook.orText(
              in.readAllBytes(), null, sheet, Runtime.getRuntime().maxMemory() / 4, bytes -> {}));
    } catch (IOException unreadable) {
      throw new InvalidInputException(
          flag
              + " "
              + file
              + (Files.exists(file)
                  ? " cannot be read: " + unreadable.getMessage()
                  : " does not exist."));
    } catch (InvalidInputException | UnreadableException | LimitException refused) {
      throw new InvalidInputException(
          file + ": " + flags.inFlags(String.valueOf(refused.getMessage())));
    }
  }
}
