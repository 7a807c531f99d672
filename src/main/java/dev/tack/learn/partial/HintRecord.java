package dev.tack.learn.partial;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import java.util.function.Supplier;

/** Whether hints have lately been as near to what was seen as a learner's own estimates. */
public final class HintRecord {
  /** Hints are judged over about 50 rounds. */
  private static final double KEPT = 0.98;

  private final Slot hint;

  /** By how much they have been further off. */
  private final Slot excess;

  public HintRecord(StateStore state) {
    hint = state.ofRound().slot("hint");
    excess = state.slot("hintExcess");
  }

  /** The open round's hint, as a declared loss; empty if it has none. */
  public void give(double[] loss) {
    hint.set(loss);
  }

  public boolean areSound() {
    return excess.scalar() <= 0;
  }

  /**
   * Compares a round's hint, if it had one, and the estimate with what was seen, which has gaps.
   */
  public void judge(Supplier<double[]> seen, Supplier<double[]> estimate) {
    if (!hint.isEmpty()) {
      double[] own = estimate.get();
      double[] truth = seen.get();
      double sum = KEPT * excess.scalar();
      for (int j = 0; j < truth.length; j++) {
        sum +=
            Double.isNaN(truth[j])
                ? 0
                : Math.abs(truth[j] - hint.get()[j % hint.get().length])
                    - Math.abs(truth[j] - own[j % own.length]);
      }
      excess.set(sum);
    }
  }
}
