package dev.tack.web;

import dev.tack.format.MdpCsv;
import dev.tack.format.MdpRequest;
import dev.tack.format.PairValues;
import dev.tack.format.PolicyJson;
import dev.tack.format.Start;
import dev.tack.format.TransitionRows;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.session.Created;
import dev.tack.session.LoadedMdp;
import dev.tack.session.MdpService;
import dev.tack.session.Page;
import dev.tack.storage.MdpSummary;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Registers MDPs and plans on them. */
@RestController
@RequestMapping("/api/v1/mdps")
@Tag(name = ApiDocs.MDPS)
class MdpController {
  @Schema(description = "A loss or a reward. With neither, the MDP's baseLoss is used.")
  record PlanRequest(
      @Nullable PairValues loss, @Nullable PairValues reward, @Nullable Double defaultLoss) {}

  record PlanResponse(
      @Schema(description = "Of an episode; for infinite horizon, of a step in the long run.")
          double expectedLoss,
      @Nullable PolicyJson policy) {}

  record Transition(
      String state,
      String action,
      @Schema(description = "Absent where the transition ends the episode.") @Nullable String next,
      double probability) {}

  private final MdpService mdps;

  MdpController(MdpService mdps) {
    this.mdps = mdps;
  }

  @PostMapping
  @Operation(
      summary = "Register an MDP",
      description =
          "As JSON, or as CSV with one transition a row. The query parameters are for CSV only.")
  @RequestSchema(MdpRequest.class)
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<MdpResponse> registerMdp(
      Body body,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @RequestParam(required = false) @Nullable String name,
      @RequestParam(required = false) @Nullable String start,
      @RequestParam(required = false) @Nullable List<String> goals,
      @RequestParam(required = false) @Nullable List<String> states,
      @RequestParam(required = false) @Nullable List<String> actions,
      @RequestParam(required = false) @Nullable Integer horizon,
      @RequestParam(required = false) @Nullable Double discount) {
    body.requireCsvFor(
        "name, start, goals, states, actions, horizon and discount",
        name,
        start,
        goals,
        states,
        actions,
        horizon,
        discount);
    MdpRequest request;
    if (body.isCsv()) {
      TransitionRows rows = MdpCsv.read(body.text(), body.limits().mdp());
      Start origin = start == null ? null : Start.parse(start, body.limits());
      request =
          new MdpRequest(
              name,
              rows,
              null,
              null,
              null,
              states,
              actions,
              origin,
              goals == null ? null : rows.regroup(goals),
              horizon,
              discount);
    } else {
      request = body.json(MdpRequest.class);
    }
    Created<LoadedMdp> made =
        mdps.register(
            body.identity("mdp", key),
            request.name(),
            request.build(body.limits().mdp(), body.text().warnings()));
    return Answers.created(
        made, "mdps", made.value().summary().id(), MdpResponse.of(made.value(), true));
  }

  @GetMapping
  @Operation(summary = "List the MDPs, newest first")
  Page<MdpSummary> listMdps(
      @RequestParam(defaultValue = "0") int page, @RequestParam(defaultValue = "50") int size) {
    return mdps.list(new Page.Request(page, size));
  }

  @GetMapping("/{id}")
  @Operation(summary = "Show an MDP and its analysis")
  MdpResponse getMdp(
      @PathVariable String id,
      @Parameter(description = "False leaves out pairs and baseLoss.")
          @RequestParam(defaultValue = "true")
          boolean pairs) {
    return MdpResponse.of(mdps.get(id), pairs);
  }

  @GetMapping("/{id}/transitions")
  @Operation(summary = "List an MDP's transitions, as they were understood")
  Page<Transition> listTransitions(
      @PathVariable String id,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "1000") int size) {
    Mdp mdp = mdps.get(id).model().mdp();
    return Answers.page(
        new Page.Request(page, size),
        mdp.next().length,
        outcome -> {
          int pair = mdp.pair(outcome);
          String next =
              mdp.next()[outcome] == Mdp.END ? null : mdp.states().get(mdp.next()[outcome]);
          return new Transition(
              mdp.states().get(mdp.state(pair)),
              mdp.action(pair),
              next,
              mdp.probability()[outcome]);
        });
  }

  @PostMapping("/{id}/plan")
  @Operation(summary = "Find the best fixed policy for one loss")
  @RequestSchema(PlanRequest.class)
  PlanResponse plan(
      @PathVariable String id, Body body, @RequestParam(defaultValue = "named") String policy) {
    PolicyForm form = PolicyForm.of(policy);
    LoadedMdp mdp = mdps.get(id);
    PlanRequest request = body.json(PlanRequest.class);
    double[] loss = mdp.model().mdp().baseLoss();
    if (request.loss() != null || request.reward() != null || request.defaultLoss() != null) {
      loss = mdp.reader().lossOrReward(request.loss(), request.reward(), request.defaultLoss());
    } else if (loss == null) {
      throw new InvalidInputException(
          "This MDP has no baseLoss, as its transitions had no losses or rewards. Give a loss.");
    }
    Model.Optimum best = mdps.plan(mdp, loss);
    return new PlanResponse(best.expectedLoss(), form.show(mdp, best.policy()));
  }

  @DeleteMapping("/{id}")
  @Operation(summary = "Delete an MDP that no session uses")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteMdp(@PathVariable String id) {
    mdps.delete(id);
  }
}
