package dev.tack.learn.engine;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.TransitionPrior;
import java.util.List;

/**
 * What a player has learnt of its model's transitions.
 *
 * @param believed the model as it is believed now, with the estimated losses. An untried pair has
 *     no outcomes.
 * @param counts how many observations each pair's outcomes rest on
 * @param changes the latest changes that were noticed, oldest first
 */
public record Learnt(Mdp believed, TransitionPrior counts, List<Change> changes) {
  /** What is believed of a model whose rows are facts. */
  public static Learnt ofFacts(Mdp mdp) {
    return new Learnt(mdp, TransitionPrior.of(mdp, TransitionPrior.CERTAIN), List.of());
  }

  /** The round in which a pair was seen to lead elsewhere than before. */
  public record Change(long round, int pair) {}
}
