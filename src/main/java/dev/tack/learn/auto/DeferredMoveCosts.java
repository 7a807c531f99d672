package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * For infinite horizon, charges a trajectory for its dear moves bit by bit. A move that will pay
 * off costs most at first. Charged at once, it would lose its expert the trust half way, and the
 * system would travel back and forth. What is owed for a move falls due when its target is given
 * up.
 */
final class DeferredMoveCosts {

  /** The rounds over which a move is charged: the memory of the top meta-learner. */
  private static final double SPAN = 256;

  /**
   * A step that costs this many times the usual loss is dear. Cheaper ones are charged at once. Set
   * by trial.
   */
  private static final double DEAR = 4;

  private final Slot debt;

  DeferredMoveCosts(List<String> ids, StateStore state) {
    debt = state.slot("debt", ids, 0);
  }

  /**
   * Where some trajectories' policies lead.
   *
   * @param losses what each would lose there
   * @param shifts by what share each one's target differs from that of the round before
   */
  record Targets(double[] losses, double[] shifts) {}

  /** What each is charged, given what it lost, and what is usually lost at a trusted target. */
  double[] charge(double[] lost, Targets targets, double usual) {
    double[] owed = Arrays.copyOf(debt.get(), lost.length);
    double[] charged = new double[lost.length];
    for (int i = 0; i < lost.length; i++) {
      double due = Math.max(targets.shifts[i], 1 / SPAN) * owed[i];
      double fare = lost[i] - targets.losses[i];
      double deferred = fare > DEAR * usual ? fare : 0;
      owed[i] += deferred - due;
      charged[i] = lost[i] - deferred + due;
    }
    debt.set(owed);
    return charged;
  }

  void rescale(double factor) {
    debt.set(Vectors.times(factor, debt.get()));
  }
}
