package dev.tack.partial;

import dev.tack.state.StateStore;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;

/**
 * A model of costs of which some are seen in each round: of the declared pairs, or of the signals.
 */
interface Cells {
  /** Makes one, given what each cell is expected to cost at first. */
  interface Kind {
    Cells of(double[] prior, int steps, StateStore state);
  }

  void see(Round round, Seen seen);

  Belief at(Round round);
}
