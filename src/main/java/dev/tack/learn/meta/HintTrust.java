package dev.tack.learn.meta;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Says when the hint's plan is played alone: always if the hint is certain, and from a session's
 * first hint until hints first fall behind the other experts. A bad source therefore costs one
 * round, and after that is weighed like any expert.
 */
public final class HintTrust {
  /** The id of the expert that plans on the hint. */
  public static final String HINT = "hint";

  /**
   * A lead fades over about 8 rounds, the shortest memory of the weights, so that a source that
   * turns bad is soon dropped.
   */
  private static final double KEPT = 1 - 1 / 8.0;

  private final int hint;
  private final Slot lead;
  private final Slot passedOver;

  public HintTrust(List<String> experts, StateStore state) {
    hint = experts.indexOf(HINT);
    lead = state.slot("lead");
    passedOver = state.ofRound().slot("passedOver", experts, 0);
  }

  /** The weights to play, given those that the experts' past suggests. */
  public double[] decide(double[] weights, boolean hinted, boolean certain) {
    boolean onTrust = hinted && !certain && lead.scalar() >= 0;
    passedOver.set(onTrust ? weights : new double[0]);
    return onTrust || certain ? Vectors.unit(weights.length, hint) : weights;
  }

  /** Takes what each expert lost. */
  public void learn(double[] losses) {
    if (!passedOver.isEmpty() && lead.scalar() >= 0) {
      lead.set(
          KEPT * lead.scalar()
              + IntStream.range(0, losses.length)
                  .mapToDouble(i -> passedOver.get()[i] * (losses[i] - losses[hint]))
                  .sum());
    }
  }
}
