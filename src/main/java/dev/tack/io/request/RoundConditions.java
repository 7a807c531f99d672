package dev.tack.io.request;


import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.formula.Grid;
import dev.tack.mdp.Mdp;
import dev.tack.problem.Definition;
import dev.tack.round.Input;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What was closed in a round, and where it started, by name. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RoundConditions(
    @Nullable List<HintRequest.ClosedAction> closed, @Nullable Map<String, Double> start) {
  /** Null if the round had none. */
  public static @Nullable RoundConditions of(Input.@Nullable Context facts, Definition definition) {
    Mdp mdp = definition.mdp();
    if (facts == null || !facts.hasConditions()) {
      return null;
    }
    Map<String, Double> start = new LinkedHashMap<>();
    requireNonNullElse(facts.start(), List.<Input.StartShare>of())
        .forEach(one -> start.put(mdp.states().get(one.state()), one.probability()));
    if (definition.hasScenarios() && !start.isEmpty()) {
      Grid states = requireNonNull(definition.formulas()).formulas().states;
      return new RoundConditions(null, Map.of(states.name(states.mean(facts.startOver(mdp))), 1.0));
    }
    return new RoundConditions(
        facts.closed() == null
            ? null
            : facts.closed().stream().map(one -> action(one, mdp)).toList(),
        start.isEmpty() ? null : start);
  }

  private static HintRequest.ClosedAction action(Input.Closure closure, Mdp mdp) {
    return new HintRequest.ClosedAction(
        mdp.states().get(mdp.state(closure.pair())), mdp.action(closure.pair()), closure.step());
  }
}
