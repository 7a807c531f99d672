package dev.tack.mdp;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Backward induction over every declared state and step of a horizon, whether the start leads there
 * or not (Puterman, "Markov Decision Processes", 1994, section 4.5).
 */
final class HorizonPlanner {
  private HorizonPlanner() {}

  /** The pairs, step by step, that risk no state without actions before the horizon ends. */
  static BitSet usable(Mdp mdp) {
    BitSet usable = new BitSet();
    BitSet viableNext = new BitSet();
    for (int step = mdp.horizon() - 1; step >= 0; step--) {
      boolean last = step + 1 == mdp.horizon() || mdp.discount() == 0;
      BitSet viable = (BitSet) mdp.goals().clone();
      for (int x = 0; x < mdp.states().size(); x++) {
        for (int j = mdp.firstPair()[x]; mdp.acts(x) && j < mdp.firstPair()[x + 1]; j++) {
          boolean safe = true;
          for (int e = mdp.firstOutcome()[j]; !last && e < mdp.firstOutcome()[j + 1]; e++) {
            safe &= mdp.next()[e] == Mdp.END || viableNext.get(mdp.next()[e]);
          }
          if (safe) {
            usable.set(step * mdp.pairs() + j);
            viable.set(x);
          }
        }
      }
      viableNext = viable;
    }
    return usable;
  }

  /** Writes the best usable pair into the policy, wherever a state has one. */
  static Solution solve(Mdp mdp, BitSet usable, double[] loss, double[] policy) {
    int states = mdp.states().size();
    double[] values = new double[states * mdp.horizon()];
    for (int step = mdp.horizon() - 1; step >= 0; step--) {
      int offset = step * mdp.pairs();
      for (int x = 0; x < states; x++) {
        int best = -1;
        double least = mdp.goals().get(x) ? 0 : Double.NaN;
        for (int j = mdp.firstPair()[x]; j < mdp.firstPair()[x + 1]; j++) {
          if (usable.get(offset + j)) {
            double total = loss[(offset + j) % loss.length] + onward(mdp, j, step, values);
            if (best < 0 || total < least) {
              best = j;
              least = total;
            }
          }
        }
        values[step * states + x] = least;
        if (best >= 0) {
          Arrays.fill(policy, offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1], 0);
          policy[offset + best] = 1;
        }
      }
    }
    return new Solution(policy, values, new double[0]);
  }

  /** The discounted mean of the values of the states to which a pair leads from a step. */
  static double onward(Mdp mdp, int pair, int step, double[] values) {
    if (step + 1 == mdp.horizon() || mdp.discount() == 0) {
      return 0;
    }
    int next = mdp.horizon() == 0 ? 0 : (step + 1) * mdp.states().size();
    double sum = 0;
    for (int e = mdp.firstOutcome()[pair]; e < mdp.firstOutcome()[pair + 1]; e++) {
      sum += mdp.next()[e] == Mdp.END ? 0 : mdp.probability()[e] * values[next + mdp.next()[e]];
    }
    return mdp.discount() * sum;
  }
}
