package dev.tack.web;

import dev.tack.engine.Batch;
import dev.tack.evaluation.Outcome;
import dev.tack.format.BatchRequest;
import dev.tack.format.HintRequest;
import dev.tack.format.LossCsv;
import dev.tack.format.LossRequest;
import dev.tack.format.PolicyJson;
import dev.tack.mdp.ModelKind;
import dev.tack.session.LoadedMdp;
import dev.tack.session.PolicyService;
import dev.tack.session.RoundService;
import dev.tack.session.SessionService;
import dev.tack.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The control loop: losses and hints in, policies and actions out. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.ROUNDS)
class RoundController {

  record RoundResponse(
      @Schema(description = "The round that is open now.") long round,
      @Schema(description = "Of the closed round; in a batch, of the last.") double expectedLoss,
      @Schema(
              description =
                  "For infinite horizon: the policy's long-run loss under that round's loss.")
          @Nullable Double stationaryLoss,
      @Schema(description = "Of each round of a batch.") double @Nullable [] expectedLosses,
      double cumulativeLoss,
      @Schema(description = "True if this was a retry of closed rounds, and changed nothing.")
          boolean repeated,
      @Nullable List<String> warnings,
      @Nullable PolicyJson policy) {

    static RoundResponse of(RoundService.Closed closed, boolean batch, PolicyForm form) {
      LoadedMdp mdp = closed.open().mdp();
      List<String> warnings = closed.warnings();
      Outcome last = closed.outcomes().get(closed.outcomes().size() - 1);
      return new RoundResponse(
          closed.open().round(),
          last.expectedLoss(),
          mdp.model().kind() == ModelKind.INFINITE_HORIZON ? last.stationaryLoss() : null,
          batch ? closed.outcomes().stream().mapToDouble(Outcome::expectedLoss).toArray() : null,
          closed.cumulativeLoss(),
          closed.repeated(),
          warnings.isEmpty() ? null : warnings,
          form.show(mdp, closed.open().policy()));
    }
  }

  record PolicyResponse(long round, @Nullable PolicyJson policy) {}

  record ActionResponse(long round, String state, String action, double probability) {}

  private final SessionService sessions;
  private final RoundService rounds;
  private final PolicyService policies;

  RoundController(SessionService sessions, RoundService rounds, PolicyService policies) {
    this.policies = policies;
    this.sessions = sessions;
    this.rounds = rounds;
  }

  @PostMapping("/losses")
  @Operation(
      summary = "Close a round with its loss, and get the next policy",
      description = "The round is on the disk before the answer. A hint is for the next round.")
  @RequestSchema(LossRequest.class)
  RoundResponse closeRound(
      @PathVariable String id,
      Body body,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    PolicyForm form = PolicyForm.of(policy);
    RoundService.Reader<Batch> reader =
        (mdp, settings) -> body.json(LossRequest.class).resolve(mdp.reader());
    return RoundResponse.of(
        rounds.close(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted()),
        false,
        form);
  }

  @PostMapping("/losses/batch")
  @Operation(
      summary = "Close several rounds, all or none",
      description =
          "As JSON, or as CSV with a row for each round and a column for each `state:action`."
              + " round, defaultLoss and rewards in the query are for CSV only.")
  @RequestSchema(BatchRequest.class)
  RoundResponse closeRounds(
      @PathVariable String id,
      Body body,
      @RequestParam(required = false) @Nullable Long round,
      @RequestParam(required = false) @Nullable Double defaultLoss,
      @Parameter(description = "True if the cells are rewards.") @RequestParam(required = false)
          @Nullable Boolean rewards,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    PolicyForm form = PolicyForm.of(policy);
    body.requireCsvFor("round, defaultLoss and rewards", round, defaultLoss, rewards);
    RoundService.Reader<Batch> reader =
        (mdp, settings) ->
            body.isCsv()
                ? LossCsv.read(
                        body.text(),
                        mdp.model(),
                        Boolean.TRUE.equals(rewards) ? -1 : 1,
                        defaultLoss,
                        body.limits())
                    .toBatch(round)
                : body.json(BatchRequest.class).resolve(mdp.reader(), body.limits());
    return RoundResponse.of(
        rounds.close(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted()),
        true,
        form);
  }

  @PutMapping("/hint")
  @Operation(summary = "Forecast the open round's loss, and get its new policy")
  @RequestSchema(HintRequest.class)
  PolicyResponse giveHint(
      @PathVariable String id,
      Body body,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    PolicyForm form = PolicyForm.of(policy);
    RoundService.Reader<RoundService.Known> reader =
        (mdp, settings) -> {
          HintRequest request = body.json(HintRequest.class);
          return new RoundService.Known(request.round(), request.resolve(mdp.reader()));
        };
    RoundService.Open open =
        rounds.inform(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted());
    return new PolicyResponse(open.round(), form.show(open.mdp(), open.policy()));
  }

  @GetMapping("/policy")
  @Operation(summary = "Get the open round and its policy")
  PolicyResponse getPolicy(
      @PathVariable String id, @RequestParam(defaultValue = "named") String policy) {
    SessionState session = sessions.get(sessions.resolve(id));
    return new PolicyResponse(session.engine().round(), PolicyForm.of(policy).show(session));
  }

  @GetMapping("/action")
  @Operation(summary = "Draw an action from the policy")
  ActionResponse drawAction(
      @PathVariable String id,
      @Parameter(example = "home") @RequestParam String state,
      @Parameter(description = "Required if the MDP has a horizon. From 0.")
          @RequestParam(required = false)
          @Nullable Integer step) {
    PolicyService.Drawn drawn = policies.action(sessions.resolve(id), state, step);
    return new ActionResponse(drawn.round(), state, drawn.action(), drawn.probability());
  }
}
