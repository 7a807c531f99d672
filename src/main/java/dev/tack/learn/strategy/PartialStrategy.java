package dev.tack.learn.strategy;

import dev.tack.round.Round;
import dev.tack.round.SeenCosts;

/** An algorithm for rounds of which only a part is seen. */
public interface PartialStrategy extends Strategy {
  /** Takes what was seen of a round that was played. */
  void observe(Round round, SeenCosts seen);

  /**
   * What it takes each declared pair to cost in a round, perhaps step by step, without end losses.
   */
  double[] estimate(Round round);
}
