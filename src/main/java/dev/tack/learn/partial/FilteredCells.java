package dev.tack.learn.partial;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * A {@link FilterBank} on the cells. Under a horizon a second one follows how each step differs
 * from that, and is heeded for signals, and for pairs while it predicts better than nothing.
 */
final class FilteredCells implements CostEstimates {

  /** The offsets are judged over about 100 rounds. */
  private static final double KEPT = 0.99;

  private final int size;
  private final FilterBank levels;
  private final FilterBank offsets;

  /** By how much the offsets have lately lowered the absolute errors. */
  private final Slot gain;

  FilteredCells(double[] prior, int steps, StateStore state) {
    size = prior.length;
    levels = new FilterBank(prior, size, state.scope("levels"));
    offsets = new FilterBank(new double[1], size * steps, state.scope("offsets"));
    gain = state.slot("gain");
  }

  @Override
  public void see(Round round, SeenCosts seen) {
    int[] cells = seen.cells();
    levels.see(round, Arrays.stream(cells).map(cell -> cell % size).toArray(), seen.values());
    double gained = KEPT * gain.scalar();
    if (seen.bySteps()) {
      double[] level = levels.at(round).mean();
      double[] expected = offsets.at(round).mean();
      double[] rest = new double[cells.length];
      for (int i = 0; i < cells.length; i++) {
        rest[i] = seen.values()[i] - level[cells[i] % size];
        gained += Math.abs(rest[i]) - Math.abs(rest[i] - expected[cells[i]]);
      }
      offsets.see(round, cells, rest);
    }
    gain.set(!seen.bySteps() ? 0 : seen.signals() ? 1 : gained);
  }

  @Override
  public Belief at(Round round) {
    Belief level = levels.at(round);
    if (gain.scalar() <= 0) {
      return level;
    }
    Belief both = offsets.at(round);
    for (int cell = 0; cell < both.mean().length; cell++) {
      both.mean()[cell] += level.mean()[cell % size];
      both.doubt()[cell] = FastMath.hypot(both.doubt()[cell], level.doubt()[cell % size]);
    }
    return both;
  }
}
