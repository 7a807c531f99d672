package dev.tack.problem;

import dev.tack.mdp.Mdp;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model's sizes, and what its analysis found. What a kind of model does not have is null.
 *
 * @param table its states, pairs and their names
 * @param solver how mirror steps are solved
 */
public record Description(
    int states,
    int pairs,
    @Nullable Mdp table,
    List<String> signals,
    int liveStates,
    int livePairs,
    @Nullable Integer longestEpisode,
    @Nullable Double hittingTime,
    @Nullable Double diameter,
    String solver,
    @Nullable OnClock clock) {
  /**
   * What a model on a clock is told and asked.
   *
   * @param ahead how far it plans
   * @param grid false if a variable has no upper bound, so that a row of actions is searched
   */
  public record OnClock(
      String every,
      String ahead,
      boolean grid,
      List<String> state,
      List<String> action,
      List<String> known,
      Map<String, String> units) {}

  /** For a model with a horizon that is planned on step by step, and takes no mirror steps. */
  static Description ofHorizon(Mdp mdp) {
    return new Description(
        mdp.states().size(),
        mdp.pairs(),
        mdp,
        mdp.pricing().signals(),
        mdp.states().size() * mdp.horizon(),
        mdp.pairs() * mdp.horizon(),
        mdp.horizon(),
        null,
        null,
        "none",
        null);
  }
}
