package dev.tack.service.api;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.engine.Learnt;
import dev.tack.mdp.Mdp;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.Precision;
import org.jspecify.annotations.Nullable;

/** What a session believes of its MDP, as a body that {@code POST /mdps} takes. */
record BelievedMdp(
    @Nullable Integer horizon,
    @Nullable Double discount,
    List<String> states,
    Map<String, Double> start,
    List<String> goals,
    @Nullable Map<String, Double> endLoss,
    List<BelievedRow> transitions) {
  record BelievedRow(
      String state,
      String action,
      @Schema(description = "Absent for a pair that is untried, and where the episode ends.")
          @Nullable String next,
      @Nullable Boolean terminated,
      @Nullable Double probability,
      @Schema(description = "The pair's estimated loss.") double loss,
      @Schema(description = "The observations that the row rests on. Absent for a fact.")
          @Nullable Double count,
      @Nullable Map<String, Double> per) {}

  static BelievedMdp of(Learnt learnt) {
    Mdp mdp = learnt.believed();
    double[] losses = mdp.meanLoss();
    List<BelievedRow> rows = new ArrayList<>();
    for (int j = 0; j < mdp.pairs(); j++) {
      String state = mdp.states().get(mdp.state(j));
      if (!mdp.hasOutcomes(j)) {
        rows.add(new BelievedRow(state, mdp.action(j), null, null, null, losses[j], 0.0, null));
      }
      for (int e = mdp.firstOutcome()[j]; e < mdp.firstOutcome()[j + 1]; e++) {
        boolean ends = mdp.next()[e] == Mdp.END;
        rows.add(
            new BelievedRow(
                state,
                mdp.action(j),
                ends ? null : mdp.states().get(mdp.next()[e]),
                ends ? Boolean.TRUE : null,
                mdp.probability()[e],
                losses[j],
                learnt.counts().isCertain(j)
                    ? null
                    : Precision.round(mdp.probability()[e] * learnt.counts().worth()[j], 9),
                mdp.pricing().signals().isEmpty() ? null : mdp.pricing().amounts(j)));
      }
    }
    return new BelievedMdp(
        mdp.horizon() > 0 ? mdp.horizon() : null,
        mdp.discount() < 1 ? mdp.discount() : null,
        mdp.states(),
        requireNonNull(MdpResponse.byState(mdp, mdp.start())),
        mdp.goals().stream().mapToObj(mdp.states()::get).toList(),
        MdpResponse.byState(mdp, mdp.pricing().endLoss()),
        rows);
  }
}
