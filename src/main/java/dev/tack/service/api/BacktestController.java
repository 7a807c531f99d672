package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestReport;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.BacktestRun;
import dev.tack.formula.Rule;
import dev.tack.io.clock.ClockHistory;
import dev.tack.io.clock.ClockOptions;
import dev.tack.io.history.History;
import dev.tack.io.history.HistoryColumns;
import dev.tack.io.request.BacktestFiles;
import dev.tack.io.request.ParameterOptions;
import dev.tack.io.request.SessionSettings;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.Text;
import dev.tack.mdp.InvalidInputException;
import dev.tack.problem.ClockProblem;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Body;
import dev.tack.service.http.Negotiation;
import dev.tack.service.session.BacktestService;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.session.MdpService;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** Tries a history on an MDP, without a session. */
@RestController
@RequestMapping("/api/v1/mdps/{id}")
@Tag(name = ApiDocs.MDPS)
class BacktestController {
  private final MdpService mdps;
  private final BacktestService backtests;
  private final JsonMapper json;

  BacktestController(MdpService mdps, BacktestService backtests, JsonMapper json) {
    this.json = json;
    this.mdps = mdps;
    this.backtests = backtests;
  }

  @PostMapping("/backtest")
  @Operation(
      summary = "Show what each way of deciding would have lost on a history",
      description =
          "The body is the history, as CSV or a workbook, or JSON that holds it with a long"
              + " baseline. Nothing is stored. With `Accept: text/csv` the answer is a table of the"
              + " members, or else of the months.")
  @AlsoCsv
  @RequestSchema(BacktestFiles.class)
  @Nullable BacktestResult backtest(
      @PathVariable String id,
      Body body,
      @ParameterObject HistoryOptions options,
      @Parameter(
              description =
                  "What you do now: a policy as JSON or CSV, or a formula for each action"
                      + " variable.")
          @RequestParam(required = false)
          @Nullable String baseline,
      @Parameter(description = "partial adds an auto that sees only its own actions' costs.")
          @RequestParam(required = false)
          @Nullable String feedback,
      @ParameterObject ParameterOptions set,
      @ParameterObject ClockOptions clock,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    BacktestResult result =
        backtests.run(
            prepare(mdps.with(mdps.get(id), set), body, options, clock, baseline, feedback),
            () -> {});
    if (Negotiation.wantsCsv(request, null)) {
      BacktestReport.csv(result, Negotiation.csv(response));
      return null;
    }
    return result;
  }

  /** A backtest for the page, as it happens. It ends when the client goes away. */
  @PostMapping("/backtest/feed")
  @Hidden
  void feedBacktest(
      @PathVariable String id,
      Body body,
      @ParameterObject HistoryOptions options,
      @RequestParam(required = false) @Nullable String baseline,
      @RequestParam(required = false) @Nullable String feedback,
      @ParameterObject ParameterOptions set,
      @ParameterObject ClockOptions clock,
      HttpServletResponse response)
      throws IOException {
    BacktestRun backtest =
        prepare(mdps.with(mdps.get(id), set), body, options, clock, baseline, feedback);
    response.setContentType(MediaType.APPLICATION_NDJSON_VALUE);
    new BacktestFeed(json, response.getOutputStream(), backtest.steps())
        .run(feed -> backtests.run(backtest.telling(feed::tell), feed::advance));
  }

  /** Reads a baseline, so that the page can mark a mistake while it is typed. */
  @PostMapping("/baseline")
  @Hidden
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void checkBaseline(@PathVariable String id, Body body) {
    LoadedMdp mdp = mdps.get(id);
    if (mdp.problem() instanceof ClockProblem problem) {
      Rule.parse(body.text().whole(), requireNonNull(problem.definition().formulas()));
    } else {
      var unused = Backtest.policy(body.text(), mdp.reader(), body.limits());
    }
  }

  private BacktestRun prepare(
      LoadedMdp mdp,
      Body body,
      HistoryOptions options,
      ClockOptions clock,
      @Nullable String baseline,
      @Nullable String feedback) {
    boolean walks = SessionSettings.isPartial("feedback", feedback);

    BacktestFiles files = body.isCsv() || body.isYaml() ? null : body.json(BacktestFiles.class);
    if (files != null && baseline != null) {
      throw new InvalidInputException(
          "There is a baseline in the body and one in the query. Leave one out.");
    }
    Text policy =
        files != null
            ? body.file(files.baseline(), null)
            : baseline == null ? null : Text.of(baseline.getBytes(UTF_8), UTF_8);
    Text history = files == null ? body.csv() : body.file(files.history(), options.sheet());
    if (mdp.problem() instanceof ClockProblem problem && !walks) {
      return backtests.prepare(
          mdp,
          new ClockHistory(history, problem, options, clock, body.limits()),
          policy == null ? null : policy.whole());
    }
    clock.requireNone();
    return backtests.prepare(
        mdp,
        History.read(history, mdp.reader(), options, body.limits()),
        policy == null ? null : Backtest.policy(policy, mdp.reader(), body.limits()),
        walks);
  }

  @PostMapping("/columns")
  @Operation(
      summary = "Show how a history is read: its columns, its rounds and what is left out",
      description = "The body is the history, or its first lines, as CSV.")
  @RequestSchema(String.class)
  HistoryColumns readColumns(
      @PathVariable String id,
      Body body,
      @ParameterObject HistoryOptions options,
      @ParameterObject ClockOptions clock) {
    LoadedMdp mdp = mdps.get(id);
    if (mdp.problem() instanceof ClockProblem problem) {
      return ClockHistory.columns(body.csv(), problem, options, clock, body.limits());
    }
    clock.requireNone();
    return HistoryColumns.of(body.csv(), mdp.reader(), options, body.limits());
  }
}
