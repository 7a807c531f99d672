package dev.tack.web;

import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Input;
import dev.tack.format.HintRequest;
import dev.tack.mdp.Mdp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What was closed in a round, and where it started. */
record RoundConditions(
    @Nullable List<HintRequest.ClosedAction> closed, @Nullable Map<String, Double> start) {
  static @Nullable RoundConditions of(Input.@Nullable Context facts, Mdp mdp) {
    if (facts == null || !facts.hasConditions()) {
      return null;
    }
    double[] closed = facts.closed();
    double[] sparse = requireNonNullElse(facts.start(), new double[0]);
    Map<String, Double> start = new LinkedHashMap<>();
    for (int i = 0; i < sparse.length; i += 2) {
      start.put(mdp.states().get((int) sparse[i]), sparse[i + 1]);
    }
    return new RoundConditions(
        closed == null ? null : Answers.lazyList(closed.length, i -> action((int) closed[i], mdp)),
        start.isEmpty() ? null : start);
  }

  private static HintRequest.ClosedAction action(int number, Mdp mdp) {
    int pair = number % mdp.pairs();
    return new HintRequest.ClosedAction(
        mdp.states().get(mdp.state(pair)),
        mdp.action(pair),
        number < mdp.pairs() ? null : number / mdp.pairs() - 1);
  }
}
