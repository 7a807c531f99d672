package dev.tack.web;

import dev.tack.evaluation.Outcome;
import dev.tack.format.LossCsv;
import dev.tack.format.PairValues;
import dev.tack.format.PolicyJson;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.ModelKind;
import dev.tack.session.LoadedMdp;
import dev.tack.session.RoundService;
import dev.tack.session.SessionService;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The control loop: losses and hints in, policies and actions out. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
@Tag(name = ApiDocs.ROUNDS)
class RoundController {
  @Schema(description = "Give a loss or a reward.")
  record LossRequest(
      @Schema(
              description =
                  "The round that this loss closes. It makes a retry safe. Default: the open"
                      + " round.")
          @Nullable Long round,
      @Nullable PairValues loss,
      @Nullable PairValues reward,
      @Nullable PairValues hint,
      @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss) {}

  record HintRequest(
      @Schema(description = "Must be the open round, if given.") @Nullable Long round,
      PairValues hint,
      @Nullable Double defaultLoss) {}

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

    static RoundResponse of(
        RoundService.Closed closed,
        boolean batch,
        List<String> readingWarnings,
        LoadedMdp mdp,
        PolicyForm form) {
      List<String> warnings =
          Stream.concat(readingWarnings.stream(), closed.warnings().stream()).toList();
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

  RoundController(SessionService sessions, RoundService rounds) {
    this.sessions = sessions;
    this.rounds = rounds;
  }

  @PostMapping("/losses")
  @Operation(
      summary = "Close a round with its loss, and get the next policy",
      description = "The round is on the disk before the answer. A hint is for the next round.")
  @Takes(LossRequest.class)
  RoundResponse closeRound(
      @PathVariable String id, Body body, @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    UUID session = sessions.resolve(id);
    LoadedMdp mdp = sessions.mdp(session);
    LossRequest request = body.json(LossRequest.class);
    double[] loss =
        mdp.reader().lossOrReward(request.loss(), request.reward(), request.defaultLoss());
    Optional<double[]> hint =
        Optional.ofNullable(request.hint())
            .map(given -> mdp.reader().loss("hint", given, 1, request.defaultLoss()));
    return RoundResponse.of(
        rounds.close(
            session, new RoundService.Batch(request.round(), List.of(loss), List.of(hint))),
        false,
        List.of(),
        mdp,
        form);
  }

  @PostMapping("/losses/batch")
  @Operation(
      summary = "Close several rounds, all or none",
      description =
          "As JSON, or as CSV with a row for each round and a column for each `state:action`."
              + " round, defaultLoss and rewards in the query are for CSV only.")
  @Takes(BatchRequest.class)
  RoundResponse closeRounds(
      @PathVariable String id,
      Body body,
      @RequestParam(required = false) @Nullable Long round,
      @RequestParam(required = false) @Nullable Double defaultLoss,
      @Parameter(description = "True if the cells are rewards.") @RequestParam(required = false)
          @Nullable Boolean rewards,
      @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    UUID session = sessions.resolve(id);
    LoadedMdp mdp = sessions.mdp(session);
    body.requireCsvFor("round, defaultLoss and rewards", round, defaultLoss, rewards);
    RoundService.Batch batch;
    List<String> warnings = List.of();
    if (body.isCsv()) {
      LossCsv csv =
          LossCsv.read(
              body.text(),
              mdp.model(),
              Boolean.TRUE.equals(rewards) ? -1 : 1,
              defaultLoss,
              body.limits());
      if (round != null && csv.round() != null && !round.equals(csv.round())) {
        throw new InvalidInputException(
            "The query says round "
                + round
                + ", and the CSV starts at round "
                + csv.round()
                + ". Leave one out.");
      }
      warnings = csv.warnings();
      batch = new RoundService.Batch(round != null ? round : csv.round(), csv.losses(), List.of());
    } else {
      batch = body.json(BatchRequest.class).resolve(mdp, body.limits());
    }
    return RoundResponse.of(rounds.close(session, batch), true, warnings, mdp, form);
  }

  @PutMapping("/hint")
  @Operation(summary = "Forecast the open round's loss, and get its new policy")
  @Takes(HintRequest.class)
  PolicyResponse giveHint(
      @PathVariable String id, Body body, @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    UUID session = sessions.resolve(id);
    LoadedMdp mdp = sessions.mdp(session);
    HintRequest request = body.json(HintRequest.class);
    RoundService.Open open =
        rounds.hint(
            session,
            request.round(),
            mdp.reader().loss("hint", request.hint(), 1, request.defaultLoss()));
    return new PolicyResponse(open.round(), form.show(mdp, open.policy()));
  }

  @GetMapping("/policy")
  @Operation(summary = "Get the open round and its policy")
  PolicyResponse getPolicy(
      @PathVariable String id, @RequestParam(defaultValue = "named") String policy) {
    UUID session = sessions.resolve(id);
    RoundService.Open open = rounds.policy(session);
    return new PolicyResponse(
        open.round(), PolicyForm.of(policy).show(sessions.mdp(session), open.policy()));
  }

  @GetMapping("/action")
  @Operation(summary = "Draw an action from the policy")
  ActionResponse drawAction(
      @PathVariable String id,
      @Parameter(example = "home") @RequestParam String state,
      @Parameter(description = "Required if the MDP has a horizon. From 0.")
          @RequestParam(required = false)
          @Nullable Integer step) {
    RoundService.Drawn drawn = rounds.action(sessions.resolve(id), state, step);
    return new ActionResponse(drawn.round(), state, drawn.action(), drawn.probability());
  }
}
