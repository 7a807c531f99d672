package dev.tack.service.api;

import dev.tack.io.history.HistoryReader;
import dev.tack.io.request.BatchRequest;
import dev.tack.io.request.HintRequest;
import dev.tack.io.request.LossRequest;
import dev.tack.io.request.RoundRequest;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.Records;
import dev.tack.round.Batch;
import dev.tack.round.Charge;
import dev.tack.service.http.Body;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.session.RoundService;
import dev.tack.service.session.SessionService;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The control loop's input: losses, and what is known of the open round. */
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
      @Schema(description = "Under partial feedback: the sum of the losses that were seen.")
          @Nullable Double observedLoss,
      @Schema(description = "True where the expected losses rest on estimates.")
          @Nullable Boolean estimated,
      @Nullable PolicyJson policy) {

    static RoundResponse of(RoundService.Closed closed, boolean batch, PolicyForm form) {
      LoadedMdp mdp = closed.open().mdp();
      List<String> warnings = closed.warnings();
      Charge last = closed.charges().get(closed.charges().size() - 1);
      return new RoundResponse(
          closed.open().round(),
          last.expectedLoss(),
          mdp.rounds().episodic() ? null : last.stationaryLoss(),
          batch ? closed.charges().stream().mapToDouble(Charge::expectedLoss).toArray() : null,
          closed.cumulativeLoss(),
          closed.repeated(),
          warnings.isEmpty() ? null : warnings,
          closed.observedLoss(),
          Answers.estimated(closed.observedLoss() != null),
          form.show(mdp, closed.open().policy()));
    }
  }

  private final SessionService sessions;
  private final RoundService rounds;

  RoundController(SessionService sessions, RoundService rounds) {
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
    RoundService.Reader<Batch> reader = costs -> body.json(LossRequest.class).resolve(costs);
    return RoundResponse.of(
        rounds.close(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted()),
        false,
        form);
  }

  @PostMapping("/losses/batch")
  @Operation(
      summary = "Close several rounds, all or none",
      description =
          "As JSON, or as CSV with a column for each signal, feature or `state:action`, or with a"
              + " row for each. The query parameters other than policy are for CSV only.")
  @RequestSchema(BatchRequest.class)
  RoundResponse closeRounds(
      @PathVariable String id,
      Body body,
      @RequestParam(required = false) @Nullable Long round,
      @ParameterObject HistoryOptions options,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @Parameter(
              description =
                  "The first round, unless the batch or round says another. It makes a retry safe.")
          @RequestParam(required = false)
          @Nullable Long openRound) {
    PolicyForm form = PolicyForm.of(policy);
    body.requireCsvFor(round != null ? List.of("round") : Records.given(options).keySet());
    RoundService.Reader<Batch> reader =
        costs ->
            (body.isCsv()
                    ? HistoryReader.batch(body.text(), costs, options, round, body.limits())
                    : body.json(BatchRequest.class).resolve(costs, body.limits()))
                .orFrom(openRound);
    return RoundResponse.of(
        rounds.close(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted()),
        true,
        form);
  }

  @PostMapping("/rounds")
  @Operation(
      summary = "Leave a round waiting for its loss, and get the next policy",
      description =
          "POST /losses with its number settles it later, in any order. It is safe to repeat.")
  @RequestSchema(RoundRequest.class)
  PolicyResponse openNextRound(
      @PathVariable String id,
      Body body,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    PolicyForm form = PolicyForm.of(policy);
    Long round = body.json(RoundRequest.class).round();
    RoundService.Open open =
        rounds.leaveWaiting(sessions.resolve(id), body.inputIdentity(key), round, form.wanted());
    return new PolicyResponse(open.round(), form.show(open.mdp(), open.policy()));
  }

  @DeleteMapping("/rounds/{round}")
  @Operation(summary = "Give up a waiting round whose loss will never come")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void giveUpRound(@PathVariable String id, @PathVariable long round) {
    rounds.giveUp(sessions.resolve(id), round);
  }

  @PutMapping("/hint")
  @Operation(summary = "Say what is known of the open round, and get its new policy")
  @RequestSchema(HintRequest.class)
  PolicyResponse giveHint(
      @PathVariable String id,
      Body body,
      @RequestParam(defaultValue = "named") String policy,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key) {
    PolicyForm form = PolicyForm.of(policy);
    RoundService.Reader<RoundService.Known> reader =
        costs -> {
          HintRequest request = body.json(HintRequest.class);
          return new RoundService.Known(request.round(), request.resolve(costs));
        };
    RoundService.Open open =
        rounds.inform(sessions.resolve(id), body.inputIdentity(key), reader, form.wanted());
    return new PolicyResponse(open.round(), form.show(open.mdp(), open.policy()));
  }
}
