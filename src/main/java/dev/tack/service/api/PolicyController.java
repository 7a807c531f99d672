package dev.tack.service.api;

import dev.tack.io.table.PolicyCsv;
import dev.tack.service.http.AlsoCsv;
import dev.tack.service.http.Negotiation;
import dev.tack.service.session.Page;
import dev.tack.service.session.PolicyService;
import dev.tack.service.session.SessionService;
import dev.tack.service.session.SessionState;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The control loop's output: the open round's policy, and actions and episodes from it. */
@RestController
@RequestMapping("/api/v1/sessions/{id}")
class PolicyController {

  private final SessionService sessions;
  private final PolicyService policies;

  PolicyController(SessionService sessions, PolicyService policies) {
    this.sessions = sessions;
    this.policies = policies;
  }

  @GetMapping("/policy")
  @AlsoCsv
  @Operation(
      tags = ApiDocs.ROUNDS,
      summary = "Get the open round and its policy",
      description = "As JSON, or as CSV with `format=csv` or `Accept: text/csv`.")
  @Nullable PolicyResponse getPolicy(
      @PathVariable String id,
      @RequestParam(defaultValue = "named") String policy,
      @RequestParam(required = false) @Nullable String format,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    PolicyForm form = PolicyForm.of(policy);
    SessionState session = sessions.get(sessions.resolve(id));
    if (!Negotiation.wantsCsv(request, format)) {
      return new PolicyResponse(session.engine().round(), form.show(session));
    }
    response.setHeader("X-Round", Long.toString(session.engine().round()));
    PolicyCsv.write(
        Negotiation.csv(response), session.current().declared(), session.engine().policy(), null);
    return null;
  }

  @GetMapping("/action")
  @Operation(tags = ApiDocs.ROUNDS, summary = "Draw an action from the policy")
  PolicyService.Drawn drawAction(
      @PathVariable String id,
      @Parameter(
              example = "home",
              description =
                  "Required unless there is only one. With signals, any state within the bounds,"
                      + " such as charge=3.27.")
          @RequestParam(required = false)
          @Nullable String state,
      @Parameter(description = "Required if the MDP has a horizon. From 0.")
          @RequestParam(required = false)
          @Nullable Integer step) {
    return policies.action(sessions.resolve(id), state, step);
  }

  @GetMapping("/episode")
  @Operation(
      tags = ApiDocs.ROUNDS,
      summary = "Get the likeliest route or schedule of the open round")
  PolicyService.Way getEpisode(
      @PathVariable String id,
      @Parameter(description = "True draws one from the policy.")
          @RequestParam(defaultValue = "false")
          boolean sample,
      @Parameter(description = "A state. Default: where the round starts.")
          @RequestParam(required = false)
          @Nullable String start,
      @Parameter(description = "With a horizon: the rest of the round, from this step.")
          @RequestParam(required = false)
          @Nullable Integer step,
      @Parameter(description = "The most steps of a drawn episode, or of one that has no end.")
          @RequestParam(required = false)
          @Nullable Integer limit) {
    return policies.episode(sessions.resolve(id), sample, start, step, limit);
  }

  @GetMapping("/transitions")
  @Operation(
      tags = ApiDocs.HISTORY,
      summary = "Get the transitions that a session has learnt, with their counts",
      description = "The answer is a body that POST /mdps takes.")
  BelievedMdp getBelievedTransitions(@PathVariable String id) {
    return BelievedMdp.of(policies.learnt(sessions.resolve(id)));
  }

  @GetMapping("/states")
  @Operation(
      tags = ApiDocs.HISTORY,
      summary = "List the open round's policy state by state, the most visited first")
  Page<PolicyService.StatePolicy> listStates(
      @PathVariable String id,
      @Parameter(description = "Keeps the states whose names hold this text, in any case.")
          @RequestParam(defaultValue = "")
          String search,
      @Parameter(description = "Required if the MDP has a horizon. From 0.")
          @RequestParam(required = false)
          @Nullable Integer step,
      @RequestParam(defaultValue = "0") int page,
      @RequestParam(defaultValue = "50") int size) {
    return policies.states(sessions.resolve(id), search, step, new Page.Request(page, size));
  }
}
