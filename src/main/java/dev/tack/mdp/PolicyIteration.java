package dev.tack.mdp;

import dev.tack.sparse.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds the best policy of an SSP or of a communicating average-loss model. Each exact evaluation
 * is followed by a few Gauss–Seidel sweeps, which carry an improvement along a whole path at once.
 *
 * <p>An action changes only for a gain beyond rounding error, so cycles that cost nothing are never
 * entered. Where an average-loss policy splits into several recurrent classes, it keeps an improved
 * one and steers the other states there.
 */
final class PolicyIteration {
  private static final int SWEEPS = 4;
  private static final int MAX_ITERATIONS = 5000;

  /** Relative values are held within this, where a trap is all but impossible to leave. */
  private static final double LARGEST_VALUE = 1e250;

  private final Dynamics dynamics;
  private final Connectivity graph;
  private final Chain chain;
  private final double[] loss;
  private final boolean average;
  private final int improvements;
  private double gain;
  private double gainScale;
  private int anchor;

  /** The loss is at most about 1 in size. */
  PolicyIteration(
      Dynamics dynamics,
      Connectivity graph,
      Chain chain,
      double[] loss,
      boolean average,
      int improvements) {
    this.improvements = improvements;
    this.dynamics = dynamics;
    this.graph = graph;
    this.chain = chain;
    this.loss = loss;
    this.average = average;
  }

  /** Improves a policy that ends every episode until it is optimal. Its occupancy may overflow. */
  Plan episodic(int[] start) {
    int[] choice = start;
    Set<Long> seen = new HashSet<>();
    while (true) {
      double[] policy = dynamics.deterministic(choice);
      chain.prepare(policy, Chain.NO_ANCHOR);
      int[] better = choice.clone();
      if (!goesOn(choice, seen) || !improve(better, chain.values(costs(choice)))) {
        double[] occupancy = dynamics.flow(chain.visits(dynamics.start()), policy);
        return new Plan(choice, occupancy);
      }
      BitSet ending = graph.leadingTo(new BitSet(), pairs(better));
      for (int x = ending.nextClearBit(0); x < choice.length; x = ending.nextClearBit(x + 1)) {
        better[x] = choice[x];
      }
      choice = better;
    }
  }

  /**
   * Improves a policy with one recurrent class, which holds the given state, until it is optimal.
   */
  Plan average(int[] start, int recurrent) {
    int[] choice = start;
    anchor = recurrent;
    Set<Long> seen = new HashSet<>();
    while (true) {
      double[] policy = dynamics.deterministic(choice);
      Stationary stationary = Stationary.of(chain, policy, choice.length, anchor);
      anchor = stationary.anchor();
      boolean goesOn = goesOn(choice, seen);
      double[] value = goesOn ? relativeValues(choice, stationary.mass()) : new double[0];
      double[] lowered = value.clone();
      int[] better = choice.clone();
      if (!goesOn || !improve(better, lowered)) {
        return new Plan(choice, dynamics.flow(stationary.mass(), policy));
      }
      Vectors.addScaled(value, -1, lowered);
      keepOneClass(choice, better, value);
      choice = better;
    }
  }

  /** A policy comes round again only where rounding error decides between equals. */
  private boolean goesOn(int[] choice, Set<Long> seen) {
    if (seen.size() == MAX_ITERATIONS) {
      throw new NotConvergedException(
          "Planning did not settle in " + MAX_ITERATIONS + " iterations.");
    }
    long fingerprint = 0;
    for (int pair : choice) {
      fingerprint = Long.rotateLeft(fingerprint + pair, 23) * 0x9E3779B97F4A7C15L;
    }
    return seen.size() < improvements && seen.add(fingerprint);
  }

  private double[] costs(int[] choice) {
    double[] cost = new double[choice.length];
    for (int x = 0; x < choice.length; x++) {
      cost[x] = loss[choice[x]];
    }
    return cost;
  }

  private double[] relativeValues(int[] choice, double[] mass) {
    double[] cost = costs(choice);
    gain = Vectors.dot(mass, cost);
    gainScale = 0;
    for (int x = 0; x < cost.length; x++) {
      gainScale += 100 * mass[x] * Math.abs(cost[x]);
      cost[x] -= gain;
    }
    double[] value = chain.values(cost);
    for (int x = 0; x < value.length; x++) {
      value[x] = value[x] < LARGEST_VALUE ? Math.max(value[x], -LARGEST_VALUE) : LARGEST_VALUE;
    }
    value[anchor] = 0;
    return value;
  }

  /** Lowers the values in place, and says whether any action changed. */
  private boolean improve(int[] choice, double[] value) {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      boolean changed = false;
      for (int i = 0; i < choice.length; i++) {
        changed |= improve(sweep % 2 == 0 ? choice.length - 1 - i : i, choice, value);
      }
      if (!changed) {
        return sweep > 0;
      }
    }
    return true;
  }

  private boolean improve(int x, int[] choice, double[] value) {
    int[] firstEntry = dynamics.firstEntry();
    int[] entryState = dynamics.entryState();
    double[] entryValue = dynamics.entryValue();
    int held = choice[x];
    int best = held;
    double least = Double.POSITIVE_INFINITY;
    double current = 0;
    for (int j = dynamics.firstPair()[x]; j < dynamics.firstPair()[x + 1]; j++) {
      double advantage = loss[j] - gain;
      for (int e = firstEntry[j], end = firstEntry[j + 1]; e < end; e++) {
        advantage -= entryValue[e] * value[entryState[e]];
      }
      if (j == held) {
        current = advantage;
      }
      if (advantage < least) {
        least = advantage;
        best = j;
      }
    }
    if (best == held || !(least < Math.min(current, 0) - noise(best, value))) {
      best = held;
      least = current;
    }
    if (least < 0) {
      choice[x] = best;
      // An episodic value may settle at once for all repeats of a self-loop.
      value[x] += average ? least : least / entryValue[firstEntry[best]];
    }
    return best != held;
  }

  private double noise(int pair, double[] value) {
    double size = Math.abs(loss[pair]) + gainScale;
    for (int e = dynamics.firstEntry()[pair]; e < dynamics.firstEntry()[pair + 1]; e++) {
      size += Math.abs(dynamics.entryValue()[e] * value[dynamics.entryState()[e]]);
    }
    return chain.accuracy() * size + Double.MIN_NORMAL;
  }

  /** Keeps the recurrent class that improved most, and anchors in it. */
  private void keepOneClass(int[] old, int[] choice, double[] drop) {
    BitSet pairs = pairs(choice);
    if (leadingToAnchor(pairs).cardinality() == choice.length) {
      return;
    }
    int[] component = graph.components(pairs);
    boolean[] open = new boolean[choice.length];
    boolean[] changed = new boolean[choice.length];
    for (int x = 0; x < choice.length; x++) {
      open[component[x]] |= graph.leaves(choice[x], component);
      changed[component[x]] |= choice[x] != old[x];
    }
    int best = -1;
    for (int x = 0; x < choice.length; x++) {
      if (!open[component[x]] && changed[component[x]] && (best < 0 || drop[x] > drop[best])) {
        best = x;
      }
    }
    if (best >= 0 && component[best] != component[anchor]) {
      anchor = best;
    }
    BitSet arriving = leadingToAnchor(pairs);
    if (arriving.cardinality() < choice.length) {
      int[] detour = graph.headFor(arriving, graph.allPairs());
      Arrays.setAll(choice, x -> detour[x] < 0 ? choice[x] : detour[x]);
    }
  }

  private BitSet leadingToAnchor(BitSet pairs) {
    BitSet target = new BitSet();
    target.set(anchor);
    return graph.leadingTo(target, pairs);
  }

  private BitSet pairs(int[] choice) {
    BitSet pairs = new BitSet(dynamics.pairs());
    for (int pair : choice) {
      pairs.set(pair);
    }
    return pairs;
  }
}
