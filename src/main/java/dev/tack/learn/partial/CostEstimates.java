package dev.tack.learn.partial;

import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;

/**
 * A model of costs of which some are seen in each round: of the declared pairs, or of the signals.
 */
interface CostEstimates {
  /** Makes one, given what each cell is expected to cost at first. */
  interface Kind {
    CostEstimates of(double[] prior, int steps, StateStore state);
  }

  void see(Round round, SeenCosts seen);

  Belief at(Round round);
}
