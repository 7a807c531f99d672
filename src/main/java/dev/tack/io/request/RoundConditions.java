package dev.tack.io.request;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.formula.Parameters;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.RoundProblem;
import dev.tack.round.Input;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What was closed in a round, where it started, and the parameters that had been changed, by name.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record RoundConditions(
    @Nullable List<HintRequest.ClosedAction> closed,
    @Nullable Map<String, Double> start,
    @Nullable Map<String, Double> parameters) {
  /** Null if the round had none. */
  public static @Nullable RoundConditions of(Input.@Nullable Context facts, RoundProblem problem) {
    if (facts == null || !facts.hasConditions()) {
      return null;
    }
    return new RoundConditions(
        facts.closed() == null
            ? null
            : facts.closed().stream().map(one -> action(one, problem.mdp())).toList(),
        facts.hasStart() ? problem.naming().startOf(facts) : null,
        facts.parameters() == null ? null : problem.parameters().byName(facts.parameters()));
  }

  private static HintRequest.ClosedAction action(Input.Closure closure, Mdp mdp) {
    return new HintRequest.ClosedAction(
        mdp.states().get(mdp.state(closure.pair())), mdp.action(closure.pair()), closure.step());
  }

  /** As conditions whose round has yet to be said. */
  public Input.Context resolve(PairReader pairs, SizeLimits limits) {
    Input.Context conditions =
        HintRequest.conditions(closed, start == null ? null : new Start(start), pairs);
    if (parameters == null) {
      return conditions;
    }
    double[] values = pairs.problem().parameters().read(parameters);
    Parameters.blame(parameters, () -> pairs.problem().under(values, limits));
    return conditions.setting(values);
  }
}
