package dev.tack.service.api;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.problem.TabularProblem;
import dev.tack.projection.Polytope;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.storage.MdpSummary;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A registered MDP, and what its analysis found. */
record MdpResponse(
    UUID id,
    @Nullable String name,
    Instant createdAt,
    @Schema(allowableValues = {"loop-free", "ssp", "infinite-horizon"}) String model,
    int stateCount,
    int pairCount,
    @Nullable Integer horizon,
    @Nullable Double discount,
    Findings analysis,
    @Schema(description = "What was dropped or rescaled.") List<String> warnings,
    @Schema(description = "Every declared pair. This is the order of every array.")
        @Nullable List<StateAction> pairs,
    @Schema(description = "Each pair's expected loss, where the transitions had losses or rewards.")
        double @Nullable [] baseLoss,
    @Schema(description = "The signals that its transitions pay for.")
        @Nullable List<String> signals,
    @Nullable Map<String, Double> endLoss) {

  record StateAction(String state, String action) {}

  record Findings(
      @Schema(
              description =
                  "States that a policy may be in; with a horizon, counted once for each step.")
          int liveStates,
      int livePairs,
      @Schema(description = "Of a loop-free model, in steps.") @Nullable Integer longestEpisode,
      @Schema(description = "The least expected number of steps from the start to a goal.")
          @Nullable Double hittingTime,
      @Schema(description = "The largest such number over all live states.")
          @Nullable Double diameter,
      @Schema(
              description = "How mirror steps are solved.",
              allowableValues = {"factorised", "iterative"})
          String solver,
      @Schema(description = "Estimated memory, which all its sessions share.") long memoryBytes) {}

  static MdpResponse of(LoadedMdp loaded, boolean withPairs) {
    Polytope polytope = ((TabularProblem) loaded.problem()).polytope();
    Model model = polytope.model();
    Mdp mdp = model.mdp();
    MdpSummary summary = loaded.summary();
    boolean episodic = model.kind() != ModelKind.INFINITE_HORIZON;
    return new MdpResponse(
        summary.id(),
        summary.name(),
        summary.createdAt(),
        summary.model(),
        summary.stateCount(),
        summary.pairCount(),
        mdp.horizon() > 0 ? mdp.horizon() : null,
        mdp.discount() < 1 ? mdp.discount() : null,
        new Findings(
            model.live().states(),
            model.live().pairs(),
            model.kind() == ModelKind.LOOP_FREE ? model.longestEpisode() : null,
            episodic ? model.hittingTime() : null,
            episodic ? model.diameter() : null,
            polytope.factorised() ? "factorised" : "iterative",
            loaded.bytes()),
        model.warnings(),
        withPairs
            ? Answers.lazyList(
                mdp.pairs(), j -> new StateAction(mdp.states().get(mdp.state(j)), mdp.action(j)))
            : null,
        withPairs ? mdp.baseLoss() : null,
        mdp.pricing().signals().isEmpty() ? null : mdp.pricing().signals(),
        endLoss(mdp));
  }

  private static @Nullable Map<String, Double> endLoss(Mdp mdp) {
    double[] losses = mdp.pricing().endLoss();
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, losses.length)
        .filter(x -> losses[x] != 0)
        .forEach(x -> named.put(mdp.states().get(x), losses[x]));
    return named.isEmpty() ? null : named;
  }
}
