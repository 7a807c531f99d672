package dev.tack.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.History;
import dev.tack.format.Options;
import dev.tack.format.Text;
import dev.tack.session.BacktestService;
import dev.tack.session.LoadedMdp;
import dev.tack.session.MdpService;
import dev.tack.table.HistoryColumns;
import dev.tack.table.HistoryOptions;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Tries a history on an MDP, without a session. */
@RestController
@RequestMapping("/api/v1/mdps/{id}")
@Tag(name = ApiDocs.MDPS)
class BacktestController {
  private final MdpService mdps;
  private final BacktestService backtests;

  BacktestController(MdpService mdps, BacktestService backtests) {
    this.mdps = mdps;
    this.backtests = backtests;
  }

  @PostMapping("/backtest")
  @Operation(
      summary = "Show what each way of deciding would have lost on a history",
      description = "The body is the history, as CSV. Nothing is stored.")
  @RequestSchema(String.class)
  BacktestResult backtest(
      @PathVariable String id,
      Body body,
      @Parameter(
              description =
                  "NAME=HEADER: the column that holds a signal, pair or time. Any other name makes"
                      + " a feature.")
          @RequestParam(required = false)
          @Nullable List<String> column,
      @Parameter(
              description = "For dates such as 01/02/2024.",
              schema = @Schema(allowableValues = {"day-first", "month-first"}))
          @RequestParam(required = false)
          @Nullable String dateOrder,
      @Parameter(description = "Whose calendar days count, such as Europe/Berlin.")
          @RequestParam(required = false)
          @Nullable String zone,
      @Parameter(description = "How long a step of the horizon is, where rows are to be averaged.")
          @RequestParam(required = false)
          @Nullable Integer stepMinutes,
      @RequestParam(required = false) @Nullable Double defaultLoss,
      @Parameter(description = "True if the cells are rewards.")
          @RequestParam(defaultValue = "false")
          boolean rewards,
      @Parameter(description = "What you do now: a policy, as JSON or CSV.")
          @RequestParam(required = false)
          @Nullable String baseline,
      @Parameter(description = "partial adds an auto that sees only its own actions' costs.")
          @RequestParam(required = false)
          @Nullable String feedback) {
    boolean walks =
        Options.choice("feedback", feedback, Options.Feedback.values()) == Options.Feedback.PARTIAL;
    LoadedMdp mdp = mdps.get(id);
    HistoryOptions options =
        new HistoryOptions(
            body.columns(), null, defaultLoss, rewards, dateOrder, zone, stepMinutes);
    return backtests.run(
        mdp,
        History.read(body.csv(), mdp.reader(), options, body.limits()),
        baseline == null
            ? null
            : Backtest.policy(
                Text.of(baseline.getBytes(UTF_8), UTF_8), mdp.reader(), body.limits()),
        walks);
  }

  @PostMapping("/columns")
  @Operation(
      summary = "Show how a history's columns are understood",
      description = "The body is the history, or its first lines, as CSV.")
  @RequestSchema(String.class)
  HistoryColumns readColumns(
      @PathVariable String id,
      Body body,
      @Parameter(
              description =
                  "NAME=HEADER: the column that holds a signal, pair or time. Any other name makes"
                      + " a feature.")
          @RequestParam(required = false)
          @Nullable List<String> column,
      @Parameter(
              description = "For dates such as 01/02/2024.",
              schema = @Schema(allowableValues = {"day-first", "month-first"}))
          @RequestParam(required = false)
          @Nullable String dateOrder) {
    return HistoryColumns.of(
        body.csv(),
        mdps.get(id).reader(),
        new HistoryOptions(body.columns(), null, null, false, dateOrder, null, null));
  }
}
