package dev.tack.service.api;

import dev.tack.learn.engine.Learnt;
import dev.tack.mdp.Mdp;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How far a session has come in learning its transitions. */
record LearntSummary(
    @Schema(description = "The pairs outside goals.") int pairs,
    @Schema(description = "Those of which nothing is known yet.") int untriedPairs,
    @Schema(description = "The latest 100 changes that were noticed, oldest first.")
        List<TransitionChange> changes) {
  /** The round in which a pair was seen to lead elsewhere than before. */
  record TransitionChange(long round, String state, String action) {}

  static LearntSummary of(Learnt learnt) {
    Mdp mdp = learnt.believed();
    int[] acting = IntStream.range(0, mdp.pairs()).filter(j -> mdp.acts(mdp.state(j))).toArray();
    return new LearntSummary(
        acting.length,
        (int) Arrays.stream(acting).filter(j -> !mdp.hasOutcomes(j)).count(),
        learnt.changes().stream()
            .map(
                change ->
                    new TransitionChange(
                        change.round(),
                        mdp.states().get(mdp.state(change.pair())),
                        mdp.action(change.pair())))
            .toList());
  }
}
