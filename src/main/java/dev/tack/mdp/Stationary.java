package dev.tack.mdp;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.FactoredChain;

/**
 * The stationary distribution of a unichain policy, from the visits between two arrivals at an
 * anchor. The anchor is a frequent state, which keeps relative values free of cancellation.
 */
record Stationary(double[] mass, int anchor) {
  /** An anchor is replaced by any state that is visited this many times as often. */
  private static final double ANCHOR_RATIO = 1e2;

  /** Without values, an exact chain needs no more than that the visits stay far from overflow. */
  private static final double SAFE_RATIO = 1e100;

  private static final int ATTEMPTS = 100;

  /** Starts from a recurrent state, and leaves the chain prepared for the returned anchor. */
  static Stationary of(Chain chain, double[] policy, int states, int recurrent) {
    return find(chain, policy, states, recurrent, ANCHOR_RATIO);
  }

  /** The distribution alone. */
  static double[] mass(Chain chain, double[] policy, int states, int recurrent) {
    return find(
            chain,
            policy,
            states,
            recurrent,
            chain instanceof FactoredChain ? SAFE_RATIO : ANCHOR_RATIO)
        .mass;
  }

  private static Stationary find(
      Chain chain, double[] policy, int states, int recurrent, double ratio) {
    int anchor = recurrent;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      chain.prepare(policy, anchor);
      double[] start = new double[states];
      start[anchor] = 1;
      double[] visits = chain.visits(start);
      int busiest = Vectors.argMax(visits);
      double total = Vectors.sum(visits);
      if (visits[busiest] <= ratio && Double.isFinite(total)) {
        return new Stationary(Vectors.over(visits, total), anchor);
      }
      anchor = busiest;
    }
    throw new NotConvergedException(
        "A policy's stationary distribution is beyond the range of a double.");
  }
}
