package dev.tack.evaluation;

import dev.tack.formula.Rule;
import java.util.List;
import java.util.Optional;

/** Scores policies that are chosen in hindsight, or by the user, on a series of closed rounds. */
public interface Comparators {
  /** The best policy for each window of so many rounds; with all the rounds, the best fixed one. */
  Benchmark bestPerWindow(long window);

  /** The user's own policies. The first piece starts at round 1, and the others follow in order. */
  Benchmark of(List<Hindsight.Piece> pieces);

  /** The user's own rule, for a model of formulas. */
  Benchmark of(Rule rule);

  /**
   * Says if the model's grid costs much, given what foresight loses on it, and what that saves
   * against a plain rival.
   */
  default Optional<String> gridCaveat(double foresight, double atStake) {
    return Optional.empty();
  }
}
