package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.round.Round;

/**
 * A fading mean of the declared losses, for the states outside the live ones. It is kept only where
 * they have a choice.
 */
public final class OutsideMean {
  private final Model model;
  private final FadingMean mean;
  private final Slot count;

  public OutsideMean(Model model, double span, StateStore state) {
    this.model = model;
    mean = new FadingMean(span, state.slot("outside"));
    count = state.slot("outsideCount");
  }

  public void add(Round round, Loss loss) {
    if (model.choosesOutside()) {
      count.set(count.scalar() + 1);
      mean.add(count.scalar(), loss.declared(), round);
    }
  }

  /** Empty before the first loss. */
  public double[] get() {
    return mean.get();
  }
}
