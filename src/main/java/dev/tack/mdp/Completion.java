package dev.tack.mdp;

import dev.tack.numeric.Lazy;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Extends a policy on the live states to every declared state and step. */
final class Completion {
  private final Mdp mdp;
  private final Analysis.Result analysis;
  private final Dynamics live;
  private final Planner planner;

  /** The declared state of each live one, plus the states times its step of a horizon. */
  private final int[] place;

  private final boolean choosesOutside;
  private final Supplier<OutsidePlanner> outside;

  Completion(Mdp mdp, Analysis.Result analysis, Planner planner) {
    this.mdp = mdp;
    this.analysis = analysis;
    this.planner = planner;
    live = analysis.live();
    place = new int[live.states()];
    Arrays.setAll(place, x -> place(live.source()[live.firstPair()[x]]));
    BitSet liveStates = new BitSet();
    Arrays.stream(place).forEach(liveStates::set);
    int[] others =
        analysis.usable().stream().map(this::place).filter(x -> !liveStates.get(x)).toArray();
    choosesOutside = IntStream.range(1, others.length).anyMatch(i -> others[i] == others[i - 1]);
    outside = new Lazy<>(() -> new OutsidePlanner(mdp, analysis.usable(), liveStates));
  }

  private int place(int declaredPair) {
    return declaredPair / mdp.pairs() * mdp.states().size() + mdp.state(declaredPair % mdp.pairs());
  }

  /** The declared state of a live one, plus the states times its step of a horizon. */
  int placeOf(int liveState) {
    return place[liveState];
  }

  /** Whether any state outside the live ones has two usable actions. */
  boolean choosesOutside() {
    return choosesOutside;
  }

  /**
   * A policy for no known loss: the way on that the analysis found, or else an even choice among
   * the usable actions, or else among all.
   */
  double[] fallback() {
    BitSet usable = analysis.usable();
    double[] policy = new double[mdp.pairs() * mdp.steps()];
    if (place.length == mdp.steps() * (mdp.states().size() - mdp.goals().cardinality())) {
      return policy;
    }
    for (int offset = 0; offset < policy.length; offset += mdp.pairs()) {
      for (int x = 0; x < mdp.states().size(); x++) {
        if (x < analysis.wayOn().length && analysis.wayOn()[x] >= 0) {
          policy[analysis.wayOn()[x]] = 1;
        } else if (mdp.acts(x)) {
          int from = offset + mdp.firstPair()[x];
          int to = offset + mdp.firstPair()[x + 1];
          int count = 0;
          for (int j = from; j < to; j++) {
            count += usable.get(j) ? 1 : 0;
          }
          for (int j = from; j < to; j++) {
            policy[j] = count == 0 ? 1.0 / (to - from) : usable.get(j) ? 1.0 / count : 0;
          }
        }
      }
    }
    return policy;
  }

  /** Writes a live policy over a declared one, and returns that. */
  double[] overlay(double[] policy, double[] declared) {
    int states = mdp.states().size();
    for (int at : place) {
      int offset = at / states * mdp.pairs();
      int x = at % states;
      Arrays.fill(declared, offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1], 0);
    }
    for (int j = 0; j < policy.length; j++) {
      declared[live.source()[j]] = policy[j];
    }
    return declared;
  }

  /** The best actions outside the live states for a declared loss, if a plan is followed inside. */
  Solution solve(double[] loss, double[] liveLoss, Plan plan) {
    if (mdp.horizon() > 0) {
      return HorizonPlanner.solve(mdp, analysis.usable(), loss, fallback());
    }
    int states = mdp.states().size();
    Solution solution =
        new Solution(fallback(), new double[states], new double[mdp.episodic() ? 0 : states]);
    double[] values = planner.values(plan, liveLoss);
    double gain = plan.cost(liveLoss);
    for (int x = 0; x < values.length; x++) {
      solution.values()[place[x]] = values[x];
      if (!mdp.episodic()) {
        solution.gains()[place[x]] = gain;
      }
    }
    if (analysis.usable().cardinality() > live.pairs()) {
      outside.get().complete(loss, solution);
    }
    BitSet viable = (BitSet) mdp.goals().clone();
    analysis.usable().stream().map(mdp::state).forEach(viable::set);
    for (int x = viable.nextClearBit(0); x < states; x = viable.nextClearBit(x + 1)) {
      solution.values()[x] = Double.NaN;
    }
    return solution;
  }

  /** An estimate of the memory that it takes once it has planned. */
  long bytes() {
    long outsidePairs = mdp.horizon() > 0 ? 0 : analysis.usable().cardinality() - live.pairs();
    long entries = (long) mdp.next().length + mdp.pairs();
    return 4L * place.length
        + (outsidePairs == 0 ? 0 : 24 * entries + 160 * entries * outsidePairs / mdp.pairs());
  }
}
