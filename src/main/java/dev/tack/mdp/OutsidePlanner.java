package dev.tack.mdp;

import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Plans for the states outside the live model, in an MDP without a horizon. They form an SSP whose
 * episode ends on entering a live state, at that state's value.
 *
 * <p>For infinite horizon some of them may form end components, in which a policy can stay for
 * ever. Each is planned on its own, and its states get one more pair, which settles there. A first
 * plan finds each state's least long-run loss, and a second the least bias among the pairs that
 * keep it (Puterman, "Markov Decision Processes", 1994, chapter 9).
 */
final class OutsidePlanner {
  /** The source of a pair that settles in its end component. */
  private static final int SETTLE = -1;

  private static final double SAME_GAIN = 1e-11;

  private record Component(int[] states, Dynamics dynamics, Planner planner) {}

  private final Mdp mdp;
  private final Dynamics whole;
  private final int[] outside;
  private final Dynamics rest;
  private final Planner planner;
  private final BitSet repeatable;
  private final List<Component> components = new ArrayList<>();

  OutsidePlanner(Mdp mdp, BitSet usable, BitSet liveStates) {
    this.mdp = mdp;
    whole = Unrolled.of(mdp, SizeLimits.NONE).dynamics();
    Connectivity graph = new Connectivity(whole);
    BitSet pairs = new BitSet();
    IntStream.range(0, whole.pairs())
        .filter(j -> usable.get(whole.source()[j]) && !liveStates.get(whole.state(j)))
        .forEach(pairs::set);
    outside = graph.owners(pairs).stream().toArray();
    BitSet lasting = mdp.episodic() ? new BitSet() : graph.repeatable(pairs);
    BitSet settling = graph.owners(lasting);
    int[] component = graph.components(lasting);
    settling.stream()
        .boxed()
        .collect(Collectors.groupingBy(x -> component[x], TreeMap::new, Collectors.toList()))
        .values()
        .forEach(
            members -> {
              int[] states = members.stream().mapToInt(x -> x).toArray();
              Dynamics own = among(states, lasting, new BitSet());
              components.add(
                  new Component(states, own, new Planner(ModelKind.INFINITE_HORIZON, own)));
            });
    rest = among(outside, pairs, settling);
    planner = new Planner(ModelKind.SSP, rest);
    repeatable = planner.repeatablePairs();
  }

  /** The dynamics among some sorted states. Leaving them ends the episode. */
  private Dynamics among(int[] states, BitSet pairs, BitSet settling) {
    Dynamics.Builder builder = new Dynamics.Builder();
    for (int x : states) {
      whole.copyPairs(x, pairs, y -> Math.max(Mdp.END, Arrays.binarySearch(states, y)), builder);
      if (settling.get(x)) {
        builder.pair(SETTLE);
        builder.outcome(Mdp.END, 1);
      }
      builder.endState();
    }
    return builder.build(new double[states.length]);
  }

  /** Completes, in place, a solution that has the live states' values and is 0 elsewhere. */
  void complete(double[] loss, Solution solution) {
    if (mdp.episodic()) {
      completeEpisodes(loss, solution);
    } else {
      completeLongRun(loss, solution);
    }
  }

  private void completeEpisodes(double[] loss, Solution solution) {
    double[] cost = new double[rest.pairs()];
    BitSet unbounded = new BitSet();
    for (int j = 0; j < cost.length; j++) {
      int pair = rest.source()[j];
      cost[j] = loss[pair] + HorizonPlanner.onward(mdp, pair, 0, solution.values());
      if (cost[j] < 0 && repeatable.get(j)) {
        cost[j] = 0;
        unbounded.set(rest.state(j));
      }
    }
    adopt(planner.plan(cost), cost, solution, new int[0]);
    if (!unbounded.isEmpty()) {
      new Connectivity(rest)
          .reaching(unbounded).stream().forEach(x -> solution.values()[outside[x]] = Double.NaN);
    }
  }

  private void completeLongRun(double[] loss, Solution solution) {
    double[] gains = solution.gains();
    double[] settledGain = new double[gains.length];
    double[] settledBias = new double[gains.length];
    int[] settledPair = new int[gains.length];
    for (Component component : components) {
      int[] source = component.dynamics.source();
      double[] own = Arrays.stream(source).mapToDouble(j -> loss[j]).toArray();
      Plan plan = component.planner.plan(own);
      double gain = plan.cost(own);
      double[] bias = component.planner.values(plan, own);
      for (int i = 0; i < bias.length; i++) {
        settledGain[component.states[i]] = gain;
        settledBias[component.states[i]] = bias[i];
        settledPair[component.states[i]] = source[plan.choice()[i]];
      }
    }

    double[] cost = new double[rest.pairs()];
    Arrays.setAll(cost, j -> gainAfter(j, gains, settledGain));
    Plan longRun = planner.plan(cost);
    double[] least = planner.values(longRun, cost);
    IntStream.range(0, outside.length).forEach(x -> gains[outside[x]] = least[x]);

    int[] warm = longRun.choice().clone();
    for (int x = 0; x < outside.length; x++) {
      int last = rest.firstPair()[x + 1] - 1;
      boolean settles = rest.source()[last] == SETTLE && keeps(settledGain[outside[x]], least[x]);
      warm[x] = settles ? last : warm[x];
      for (int j = rest.firstPair()[x]; j <= last; j++) {
        int pair = rest.source()[j];
        if (j != warm[x] && (settles || !keeps(gainAfter(j, gains, settledGain), least[x]))) {
          cost[j] = Double.POSITIVE_INFINITY;
        } else if (pair == SETTLE) {
          cost[j] = settledBias[outside[x]];
        } else {
          cost[j] = loss[pair] - least[x] + whole.onward(pair, solution.values());
        }
      }
    }
    adopt(planner.plan(cost, new Plan(warm, new double[0])), cost, solution, settledPair);
  }

  private double gainAfter(int j, double[] gains, double[] settledGain) {
    int pair = rest.source()[j];
    return pair == SETTLE
        ? settledGain[outside[rest.state(j)]]
        : HorizonPlanner.onward(mdp, pair, 0, gains);
  }

  private static boolean keeps(double gain, double least) {
    return gain <= least + SAME_GAIN * Math.abs(least);
  }

  private void adopt(Plan plan, double[] cost, Solution solution, int[] settledPair) {
    double[] values = planner.values(plan, cost);
    for (int i = 0; i < outside.length; i++) {
      int x = outside[i];
      int pair = rest.source()[plan.choice()[i]];
      Arrays.fill(solution.policy(), mdp.firstPair()[x], mdp.firstPair()[x + 1], 0);
      solution.policy()[pair == SETTLE ? settledPair[x] : pair] = 1;
      solution.values()[x] = values[i];
    }
  }
}
