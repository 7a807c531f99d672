package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;

/**
 * The level above {@link ExpertWeights}, which never forgets. It counts in the user's units how far
 * the weighted experts are behind the {@link AccidentExpert}, and plays that one while they are.
 *
 * <p>A round counts for no more than twice the largest before it (after Cutkosky, 2019). So an
 * accident counts in full when it happens again, and a single outlier decides nothing.
 */
final class AccidentGuard {
  private final int cautious;
  private final Slot trusted;
  private final Slot behind;

  AccidentGuard(ExpertList experts, StateStore state) {
    cautious = experts.all().indexOf(experts.accidents());
    trusted = state.ofRound().slot("trusted", experts.ids(), 0);
    behind = state.slot("behind");
  }

  /** The weights to play, given those that recent rounds suggest. */
  double[] decide(double[] weights, double[][] flows) {
    trusted.set(flows[cautious].length > 0 ? weights : new double[0]);
    return behind.scalar() <= 0 ? weights : Vectors.unit(weights.length, cautious);
  }

  /** Takes what each expert lost of the proportional loss. */
  void learn(ScaledLoss loss, double[] losses) {
    if (!trusted.isEmpty()) {
      double size = Math.max(loss.unit(), Math.min(loss.size(), 2 * loss.earlierPeak()));
      behind.set(behind.scalar() + size * (Vectors.dot(trusted.get(), losses) - losses[cautious]));
    }
  }
}
