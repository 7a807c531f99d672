package dev.tack.service.api;

import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.ParameterOptions;
import dev.tack.io.request.PlanRequest;
import dev.tack.io.table.MdpOptions;
import dev.tack.io.table.PolicyCsv;
import dev.tack.io.text.Records;
import dev.tack.mdp.Mdp;
import dev.tack.problem.Definition;
import dev.tack.problem.RoundProblem;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Body;
import dev.tack.service.http.Negotiation;
import dev.tack.service.session.Created;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.session.MdpService;
import dev.tack.service.session.Page;
import dev.tack.service.storage.MdpSummary;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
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

  record PlanResponse(
      @Schema(description = "Of an episode; for infinite horizon, of a step in the long run.")
          double expectedLoss,
      @Nullable PolicyJson policy,
      @Nullable StateValuesJson values,
      @Nullable PolicyJson actionValues) {}

  record Transition(
      String state,
      String action,
      @Schema(description = "Absent where the transition ends the episode.") @Nullable String next,
      double probability,
      @Schema(description = "The amounts of signals that its pair pays for.")
          @Nullable Map<String, Double> per,
      @Nullable Boolean terminated) {}

  private final MdpService mdps;

  MdpController(MdpService mdps) {
    this.mdps = mdps;
  }

  @PostMapping
  @Operation(
      summary = "Register an MDP",
      description =
          "As formulas or rows in JSON or YAML, or as CSV with one transition a row. The query"
              + " parameters other than set are for CSV only.")
  @RequestSchema(value = MdpRequest.class, yaml = true)
  @ResponseStatus(HttpStatus.CREATED)
  ResponseEntity<MdpResponse> registerMdp(
      Body body,
      @RequestHeader(name = Answers.IDEMPOTENCY_KEY, required = false) @Nullable String key,
      @ParameterObject MdpOptions options,
      @ParameterObject ParameterOptions set) {
    body.requireCsvFor(Records.given(options).keySet());
    MdpRequest request =
        body.isCsv()
            ? options.read(body.text(), body.limits())
            : body.withModel(MdpRequest.class, null);
    Definition built = request.build(body.limits().mdp(), body.text().warnings(), set);
    Created<LoadedMdp> made =
        mdps.register(body.identity("mdp", key), request.nameOf(built), built);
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
    Mdp mdp = mdps.get(id).problem().definition().table();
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
              mdp.probability()[outcome],
              mdp.pricing().signals().isEmpty() ? null : mdp.pricing().amounts(pair),
              next == null ? Boolean.TRUE : null);
        });
  }

  @PostMapping("/{id}/plan")
  @AlsoCsv
  @Operation(
      summary = "Find the best fixed policy for one loss",
      description = "As JSON, or as CSV with `format=csv` or `Accept: text/csv`.")
  @RequestSchema(PlanRequest.class)
  @Nullable PlanResponse plan(
      @PathVariable String id,
      Body body,
      @RequestParam(defaultValue = "named") String policy,
      @Parameter(
              description =
                  "True adds each state's and each action's least expected loss; for infinite"
                      + " horizon, beyond the long-run mean.")
          @RequestParam(defaultValue = "false")
          boolean values,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest servlet,
      HttpServletResponse response)
      throws IOException {
    PolicyForm form = PolicyForm.of(policy);
    LoadedMdp loaded = mdps.get(id);
    Mdp mdp = loaded.declared();
    PlanRequest request = body.json(PlanRequest.class);
    RoundProblem.Planned best =
        mdps.plan(
            loaded,
            request.costs(loaded.reader()),
            request.start() == null ? null : request.start().over(loaded.reader()),
            values);
    if (Negotiation.wantsCsv(servlet, format)) {
      PolicyCsv.write(Negotiation.csv(response), mdp, best.policy(), best.actionValues());
      return null;
    }
    return new PlanResponse(
        best.expectedLoss(),
        form.show(loaded, best.policy()),
        best.values() == null ? null : new StateValuesJson(mdp, best.values()),
        best.actionValues() == null ? null : new PolicyJson(mdp, best.actionValues(), false));
  }

  @DeleteMapping("/{id}")
  @Operation(summary = "Delete an MDP that no session uses")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteMdp(@PathVariable String id) {
    mdps.delete(id);
  }
}
