package dev.tack.mdp;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds the best policy of an SSP or of a communicating average-loss model by policy iteration
 * (Puterman, "Markov Decision Processes", 1994, sections 7.2 and 9.5). Each exact evaluation is
 * followed by a few Gauss–Seidel sweeps, which carry an improvement along a whole path at once.
 *
 * <p>An action changes only for a gain beyond rounding error, so cycles that cost nothing are never
 * entered. Where an average-loss policy splits into several recurrent classes, it keeps an improved
 * one and steers the other states there. A pair whose loss is infinite is never chosen.
 */
final class PolicyIteration {

  /** Cheap improvements between two exact evaluations. Set by trial. */
  private static final int SWEEPS = 4;

  /** A guard against cycling. Policy iteration usually ends within tens. */
  private static final int MAX_ITERATIONS = 5000;

  /** Relative values are held within this, where a trap is all but impossible to leave. */
  private static final double LARGEST_VALUE = 1e250;

  /**
   * A value that falls by more than this factor is summed afresh, as subtracting loses its digits.
   */
  private static final double CANCELLATION = 0x1p20;

  private final Dynamics dynamics;
  private final Connectivity graph;
  private final Chain chain;
  private final double[] loss;
  private final boolean average;
  private final int improvements;
  private final double leastLoss;
  private final Set<Long> seen = new HashSet<>();
  private int iterations;

  /** Whether sweeps have led in a circle, so that only exact values decide from here on. */
  private boolean exactOnly;

  private double gain;
  private double gainScale;
  private int anchor;

  /** The loss is scaled so that no value overflows. */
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
    leastLoss = Vectors.minAbsAboveZero(loss);
  }

  /** Improves a policy that ends every episode until it is optimal. Its occupancy may overflow. */
  Plan episodic(int[] start) {
    int[] choice = start;
    while (true) {
      double[] policy = dynamics.deterministic(choice);
      chain.prepare(policy, Chain.NO_ANCHOR);
      int[] better = choice.clone();
      if (!goesOn(choice) || !improve(better, chain.values(costs(choice)))) {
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
    while (true) {
      double[] policy = dynamics.deterministic(choice);
      Stationary stationary = Stationary.of(chain, policy, choice.length, anchor);
      anchor = stationary.anchor();
      boolean goesOn = goesOn(choice);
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

  /** Under exact values, a policy comes round again only where rounding decides between equals. */
  private boolean goesOn(int[] choice) {
    if (iterations == MAX_ITERATIONS) {
      throw new NotConvergedException(
          "Planning did not settle in " + MAX_ITERATIONS + " iterations.");
    }
    long fingerprint = 0;
    for (int pair : choice) {
      fingerprint = Long.rotateLeft(fingerprint + pair, 23) * 0x9E3779B97F4A7C15L;
    }
    if (!exactOnly && seen.contains(fingerprint)) {
      exactOnly = true;
      seen.clear();
    }
    return iterations++ < improvements && seen.add(fingerprint);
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
    for (int sweep = 0; sweep < (exactOnly ? 1 : SWEEPS); sweep++) {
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
    choice[x] = best;
    if (least < 0 && !exactOnly) {
      value[x] = lowered(x, best, least, value);
    }
    return best != held;
  }

  /** A state's value under a better pair. An episodic one settles at once for all self-loops. */
  private double lowered(int x, int pair, double advantage, double[] value) {
    int first = dynamics.firstEntry()[pair];
    double leaves = average ? 1 : dynamics.entryValue()[first];
    if (leaves == 0) {
      return value[x];
    }
    double lowered = value[x] + advantage / leaves;
    if (Math.abs(value[x]) <= CANCELLATION * Math.max(Math.abs(lowered), leastLoss)) {
      return lowered;
    }
    double sum = loss[pair] - gain + (average ? dynamics.stay()[pair] * value[x] : 0);
    for (int e = first + 1; e < dynamics.firstEntry()[pair + 1]; e++) {
      sum -= dynamics.entryValue()[e] * value[dynamics.entryState()[e]];
    }
    return sum / leaves;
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
      BitSet offered = graph.allPairs();
      graph.drop(offered, j -> loss[j] == Double.POSITIVE_INFINITY);
      int[] detour = graph.headFor(arriving, offered);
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
