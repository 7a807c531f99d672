package dev.tack.auto;

import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.Arrays;
import java.util.List;

/**
 * For infinite horizon, charges a trajectory for its moves bit by bit. A move that will pay off
 * costs most at first. Charged at once, it would lose its expert the trust half way, and the system
 * would travel back and forth. One that keeps moving still pays in full.
 */
final class Instalments {
  private static final double SPAN = 256;

  private final Slot debt;

  Instalments(List<String> ids, StateStore state) {
    debt = state.slot("debt", ids, 0);
  }

  /** What each is charged, given what it lost and what its policy loses in the long run. */
  double[] charge(double[] lost, double[] stationary) {
    double[] owed = Arrays.copyOf(debt.get(), lost.length);
    double[] charged = new double[lost.length];
    for (int i = 0; i < lost.length; i++) {
      owed[i] += lost[i] - stationary[i];
      charged[i] = stationary[i] + owed[i] / SPAN;
      owed[i] -= owed[i] / SPAN;
    }
    debt.set(owed);
    return charged;
  }

  void rescale(double factor) {
    debt.set(Vectors.times(factor, debt.get()));
  }
}
