package dev.tack.learner;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Mdp;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Under partial feedback, how often each declared pair's loss has been seen. */
final class SightingCounts {
  private final Mdp mdp;
  private final Slot counts;

  SightingCounts(Mdp mdp, StateStore state) {
    this.mdp = mdp;
    counts = state.slot("sightings");
  }

  void add(SeenCosts seen) {
    double[] next = counts();
    double[] known = seen.signals() ? seen.losses(mdp) : new double[0];
    IntStream cells =
        seen.signals()
            ? IntStream.range(0, known.length).filter(j -> !Double.isNaN(known[j]))
            : Arrays.stream(seen.cells());
    cells.forEach(cell -> next[cell % mdp.pairs()]++);
    counts.set(next);
  }

  double[] counts() {
    return Arrays.copyOf(counts.get(), mdp.pairs());
  }
}
