package dev.tack.service.api;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.mdp.Mdp;
import dev.tack.problem.Definition;
import dev.tack.problem.Description;
import dev.tack.service.session.LoadedMdp;
import dev.tack.service.storage.MdpSummary;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A registered MDP, and what its analysis found. */
record MdpResponse(
    UUID id,
    @Nullable String name,
    Instant createdAt,
    @Schema(
            allowableValues = {
              "loop-free",
              "ssp",
              "infinite-horizon",
              "scenarios",
              "learnt",
              "clock"
            })
        String model,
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
    @Nullable Map<String, Double> endLoss,
    @Schema(description = "Its formulas, as they were written.") @Nullable String source,
    @Schema(description = "The numbers that a user may set, with their values.")
        @Nullable Map<String, Double> parameters,
    @Schema(description = "The signals that are published ahead.") @Nullable List<String> known,
    @Schema(description = "True if a round starts where the last one ended.")
        @Nullable Boolean carry,
    Description.@Nullable OnClock clock) {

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
              allowableValues = {"factorised", "iterative", "none"})
          String solver,
      @Schema(description = "Estimated memory, which all its sessions share.") long memoryBytes) {}

  static MdpResponse of(LoadedMdp loaded, boolean withPairs) {
    MdpSummary summary = loaded.summary();
    Description found = loaded.problem().describe();
    Definition definition = loaded.problem().definition();
    Optional<Mdp> table = Optional.ofNullable(found.table());
    Optional<Formulas> formulas =
        Optional.ofNullable(definition.formulas()).map(FormulaModel::formulas);
    return new MdpResponse(
        summary.id(),
        summary.name(),
        summary.createdAt(),
        summary.model(),
        summary.stateCount(),
        summary.pairCount(),
        table.map(Mdp::horizon).filter(horizon -> horizon > 0).orElse(null),
        table.map(Mdp::discount).filter(discount -> discount < 1).orElse(null),
        new Findings(
            found.liveStates(),
            found.livePairs(),
            found.longestEpisode(),
            found.hittingTime(),
            found.diameter(),
            found.solver(),
            loaded.bytes()),
        loaded.problem().warnings(),
        table
            .filter(any -> withPairs)
            .map(
                mdp ->
                    Answers.lazyList(
                        mdp.pairs(),
                        j -> new StateAction(mdp.states().get(mdp.state(j)), mdp.action(j))))
            .orElse(null),
        table.filter(any -> withPairs).map(Mdp::baseLoss).orElse(null),
        found.signals().isEmpty() ? null : found.signals(),
        table.map(mdp -> byState(mdp, mdp.pricing().endLoss())).orElse(null),
        definition.source(),
        definition.parameters().isEmpty() ? null : definition.parameters(),
        formulas
            .map(model -> model.known.stream().mapToObj(model.signals::get).toList())
            .filter(known -> !known.isEmpty())
            .orElse(null),
        formulas.map(model -> model.carry).filter(carry -> carry).orElse(null),
        found.clock());
  }

  /** The values that are not 0; null if none is. */
  static @Nullable Map<String, Double> byState(Mdp mdp, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .filter(x -> values[x] != 0)
        .forEach(x -> named.put(mdp.states().get(x), values[x]));
    return named.isEmpty() ? null : named;
  }
}
