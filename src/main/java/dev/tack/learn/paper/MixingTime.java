package dev.tack.learn.paper;

import dev.tack.mdp.Model;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.commons.math3.util.FastMath;

/**
 * The mixing time τ of an infinite-horizon model.
 *
 * @param estimated whether it is a guess, because one step does not contract under every policy
 */
record MixingTime(double steps, boolean estimated) {
  /** About how many multiplications either method may take. */
  private static final double EFFORT = 2e8;

  /**
   * A learner is built anew for every look at its session, and must not pay that effort each time.
   */
  private static final Map<Model, MixingTime> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  static MixingTime of(Model model) {
    MixingTime known = KNOWN.get(model);
    if (known == null) {
      known = compute(model);
      KNOWN.put(model, known);
    }
    return known;
  }

  private static MixingTime compute(Model model) {
    double contraction = contraction(model.live());
    if (contraction < 1 - 1e-12) {
      return new MixingTime(contraction <= 0 ? 0 : -1 / FastMath.log(contraction), false);
    }
    return new MixingTime(estimate(model), true);
  }

  /**
   * δ: the largest total variation between two states' next steps; in a large model, a bound on it.
   */
  private static double contraction(Dynamics live) {
    boolean exact = (double) live.pairs() * (live.entryState().length + live.states()) <= EFFORT;
    double[] common = Vectors.filled(live.states(), 1);
    double overlap = 1;
    for (int j = 0; j < live.pairs() && overlap > 0; j++) {
      double[] next = new double[live.states()];
      for (int e = live.firstEntry()[j]; e < live.firstEntry()[j + 1]; e++) {
        next[live.entryState()[e]] = probability(live, j, e);
      }
      if (exact) {
        for (int other = live.firstPair()[live.state(j) + 1]; other < live.pairs(); other++) {
          double shared = 0;
          for (int e = live.firstEntry()[other]; e < live.firstEntry()[other + 1]; e++) {
            shared += Math.min(next[live.entryState()[e]], probability(live, other, e));
          }
          overlap = Math.min(overlap, shared);
        }
      } else {
        Arrays.setAll(common, x -> Math.min(common[x], next[x]));
        overlap = Vectors.sum(common);
      }
    }
    return 1 - overlap;
  }

  private static double probability(Dynamics live, int pair, int entry) {
    return entry == live.firstEntry()[pair] ? live.stay()[pair] : -live.entryValue()[entry];
  }

  /**
   * The steps until the uniform policy is e times closer to its long run. Half-steps undo any
   * period.
   */
  private static double estimate(Model model) {
    Dynamics live = model.live();
    double[] uniform = live.uniformPolicy();
    double[] target = model.planner().occupancy(uniform);
    double[] flow = new double[live.pairs()];
    System.arraycopy(uniform, 0, flow, 0, live.firstPair()[1]);
    double goal = Vectors.distance(flow, target) / Math.E;
    int halfSteps = 0;
    while (Vectors.distance(flow, target) > goal
        && halfSteps < EFFORT / (live.entryState().length + 100)) {
      Vectors.addScaled(flow, 1, live.flow(live.advance(flow), uniform));
      flow = Vectors.times(0.5, flow);
      halfSteps++;
    }
    return Math.max(1, halfSteps / 2.0);
  }
}
