package dev.tack.service.api;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.Outcome;
import dev.tack.io.request.RegretRequest;
import dev.tack.io.table.PolicyCsv;
import dev.tack.io.text.Choices;
import dev.tack.mdp.InvalidInputException;
import dev.tack.round.Charge;
import dev.tack.service.http.Body;
import dev.tack.service.session.RegretService;
import dev.tack.service.session.SessionService;
import dev.tack.service.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Compares a session with policies chosen in hindsight, or by the client. */
@RestController
@RequestMapping("/api/v1/sessions/{id}/regret")
@Tag(name = ApiDocs.HISTORY)
class RegretController {
  private static final String CONDITIONS =
      "It starts where each round started, and goes round what was closed. Only the best policy for"
          + " each round is chosen with those conditions in mind.";

  private enum Against {
    FIXED,
    WINDOW,
    ROUND
  }

  record Comparison(
      double loss,
      @Schema(description = "The session's loss less this one.") double regret,
      @Schema(
              description =
                  "The summed L1 distances between its consecutive occupancies, which is also its"
                      + " switching cost.")
          double pathLength,
      @Schema(description = "For infinite horizon, where loss is the true loss.")
          @Nullable Double stationaryLoss,
      @Schema(
              description = "What its policies are best by.",
              allowableValues = {"loss", "stationaryLoss", "client"})
          String chosenBy,
      @Schema(description = "The theorem's bound on the regret, where one applies.")
          @Nullable Double bound,
      String boundNote,
      @Schema(description = "How it met the rounds' conditions, if any had some.")
          @Nullable String note,
      @Schema(description = "True where the losses rest on estimates.")
          @Nullable Boolean estimated) {
    static Comparison of(RegretService.Comparison found, SessionState session, String chosenBy) {
      Outcome total = found.total();
      return new Comparison(
          total.expectedLoss(),
          found.regret(),
          total.moved(),
          stationary(session, total.stationaryLoss()),
          chosenBy,
          found.bound().value(),
          found.bound().note(),
          found.conditional() ? CONDITIONS : null,
          Answers.estimated(session.info().settings().partial()));
    }
  }

  record RegretResponse(
      long rounds,
      double loss,
      @Nullable Double stationaryLoss,
      @Schema(
              description =
                  "The summed L1 distances between the session's consecutive occupancies.")
          double switchingCost,
      @Nullable Comparison bestFixed,
      @Nullable Long window,
      @Nullable Comparison bestPerWindow,
      @Nullable Comparison bestPerRound,
      @Nullable Comparison supplied,
      @Schema(description = "True where the losses rest on estimates.")
          @Nullable Boolean estimated) {
    static RegretResponse of(
        SessionState session,
        Map<Against, Comparison> best,
        long window,
        @Nullable Comparison supplied) {
      Charge own = session.engine().total();
      return new RegretResponse(
          session.closed(),
          own.expectedLoss(),
          stationary(session, own.stationaryLoss()),
          own.moved(),
          best.get(Against.FIXED),
          best.containsKey(Against.WINDOW) ? window : null,
          best.get(Against.WINDOW),
          best.get(Against.ROUND),
          supplied,
          Answers.estimated(session.info().settings().partial()));
    }
  }

  private final SessionService sessions;
  private final RegretService regret;

  RegretController(SessionService sessions, RegretService regret) {
    this.sessions = sessions;
    this.regret = regret;
  }

  @GetMapping
  @Operation(
      summary = "Compare with the best fixed policy, the best per window and the best per round")
  RegretResponse getRegret(
      @PathVariable String id,
      @Parameter(description = "Rounds in a window. Default: the root of the closed rounds.")
          @RequestParam(required = false)
          @Nullable Long window,
      @Parameter(
              description = "Any of fixed, window and round. The last plans once for every round.")
          @RequestParam(defaultValue = "fixed,window,round")
          String against) {
    if (window != null && window < 1) {
      throw new InvalidInputException("window is " + window + ". It must be at least 1.");
    }
    List<Against> wanted =
        Arrays.stream(against.split(",", -1))
            .map(one -> requireNonNull(Choices.choice("against", one, Against.values())))
            .toList();
    SessionState session = sessions.get(sessions.resolve(id));
    long length = requireNonNullElse(window, RegretService.usualWindow(session));
    Map<Against, Comparison> best = new EnumMap<>(Against.class);
    for (Against kind : EnumSet.copyOf(wanted)) {
      long rounds = kind == Against.FIXED ? Long.MAX_VALUE : kind == Against.WINDOW ? length : 1;
      best.put(
          kind,
          Comparison.of(
              regret.againstBest(session, rounds),
              session,
              continuing(session) ? "stationaryLoss" : "loss"));
    }
    return RegretResponse.of(session, best, length, null);
  }

  @PostMapping
  @Operation(summary = "Compare with policies of your own")
  @RequestSchema(value = RegretRequest.class, yaml = true)
  RegretResponse compareWithPolicies(@PathVariable String id, Body body) {
    SessionState session = sessions.get(sessions.resolve(id));
    RegretRequest request =
        body.isCsv()
            ? new RegretRequest(
                PolicyCsv.read(body.text(), session.mdp().reader(), body.limits()), null, null)
            : body.isYaml() ? yaml(body, session) : body.json(RegretRequest.class);
    Function<Comparators, Benchmark> own =
        request.resolve(session.mdp().reader(), session.closed(), body.limits());
    return RegretResponse.of(
        session, Map.of(), 0, Comparison.of(regret.against(session, own), session, "client"));
  }

  /** YAML is a rule, or else has the fields of JSON. */
  private static RegretRequest yaml(Body body, SessionState session) {
    return session.mdp().rounds().naming().isRule(body.text().whole())
        ? new RegretRequest(null, null, body.text().whole())
        : body.withModel(RegretRequest.class, "");
  }

  private static @Nullable Double stationary(SessionState session, double loss) {
    return continuing(session) ? loss : null;
  }

  private static boolean continuing(SessionState session) {
    return !session.mdp().rounds().episodic();
  }
}
