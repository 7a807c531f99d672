package dev.tack.mdp;

import dev.tack.sparse.Elimination;
import dev.tack.sparse.Graph;
import dev.tack.sparse.Incidence;
import dev.tack.sparse.Vectors;
import dev.tack.sparse.Workspaces;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Exact planning and policy evaluation on a live model. Vectors are over live pairs. It may be
 * shared between threads.
 */
public final class Planner {
  private final ModelKind kind;
  private final Dynamics dynamics;
  private final Connectivity graph;
  private final Workspaces<Chain> chains;
  private final long chainBytes;
  private final Plan first;

  Planner(ModelKind kind, Dynamics dynamics) {
    this.kind = kind;
    this.dynamics = dynamics;
    graph = new Connectivity(dynamics);
    int entries = dynamics.entryState().length;
    Elimination pattern =
        kind == ModelKind.LOOP_FREE
            ? null
            : Elimination.ifAffordable(
                Graph.ofStars(dynamics.states(), dynamics.firstEntry(), dynamics.entryState()),
                entries / 8);
    if (pattern != null) {
      Incidence rows = Incidence.of(pattern.size(), pattern.columnStart(), pattern.row());
      Supplier<Chain> factored = () -> new FactoredChain(dynamics, pattern, rows);
      chains =
          new Workspaces<>(
              pattern.isCheap(entries / 8) ? factored : () -> new HybridChain(dynamics, factored),
              16L * pattern.row().length);
      chainBytes = 12L * pattern.row().length + Workspaces.poolBytes(16L * pattern.row().length);
    } else {
      long bytes = kind == ModelKind.LOOP_FREE ? 0 : 16L * entries;
      chains =
          new Workspaces<>(
              () ->
                  kind == ModelKind.LOOP_FREE
                      ? new AcyclicChain(dynamics)
                      : new IterativeChain(dynamics),
              bytes);
      chainBytes = Workspaces.poolBytes(bytes);
    }
    first = firstPlan();
  }

  private Plan firstPlan() {
    BitSet target = new BitSet();
    if (kind == ModelKind.INFINITE_HORIZON) {
      target.set(0);
      int[] choice = graph.headFor(target, graph.allPairs());
      choice[0] = 0;
      return new Plan(choice, occupancy(dynamics.deterministic(choice)));
    }
    double[] steps = Vectors.filled(dynamics.pairs(), 1);
    return kind == ModelKind.LOOP_FREE
        ? backwardInduction(steps)
        : plan(steps, new Plan(graph.headFor(target, graph.allPairs()), new double[0]));
  }

  /**
   * The fast policy of an episodic model; for infinite horizon, a policy with one recurrent class.
   */
  public Plan fast() {
    return first;
  }

  /** The best policy for one loss. In an SSP, no pair that can be repeated for ever is negative. */
  public Plan plan(double[] loss) {
    return plan(loss, first);
  }

  /**
   * The same, from an earlier plan, whose actions are kept where they tie in an SSP or for ever.
   */
  public Plan plan(double[] loss, Plan warm) {
    return improve(loss, warm, Integer.MAX_VALUE);
  }

  /**
   * A policy at least as good as an earlier plan's, and the best one if so many improvements reach
   * it.
   */
  public Plan improve(double[] loss, Plan warm, int improvements) {
    if (kind == ModelKind.LOOP_FREE) {
      return backwardInduction(loss);
    }
    double largest = Vectors.maxAbs(loss);
    double[] scaled =
        largest == 0 ? loss : Vectors.over(loss, Math.scalb(1.0, Math.getExponent(largest)));
    boolean average = kind == ModelKind.INFINITE_HORIZON;
    return chains.with(
        chain -> {
          PolicyIteration iteration =
              new PolicyIteration(dynamics, graph, chain, scaled, average, improvements);
          return average
              ? iteration.average(warm.choice(), dynamics.state(Vectors.argMax(warm.occupancy())))
              : iteration.episodic(warm.choice());
        });
  }

  /**
   * The occupancy of a policy. In an SSP the policy must end every episode; for infinite horizon,
   * the first live state must be reachable from every other. An overflow gives a sum above 1e280,
   * or NaN.
   */
  public double[] occupancy(double[] policy) {
    return chains.with(
        chain -> {
          if (kind == ModelKind.INFINITE_HORIZON) {
            return dynamics.flow(Stationary.of(chain, policy, dynamics.states(), 0).mass(), policy);
          }
          chain.prepare(policy, Chain.NO_ANCHOR);
          return dynamics.flow(chain.visits(dynamics.start()), policy);
        });
  }

  /**
   * The occupancy of any policy, where it has one: every episode ends, or the long run is unique.
   */
  public Optional<double[]> occupancyIfDefined(double[] policy) {
    BitSet taken = new BitSet();
    IntStream.range(0, policy.length).filter(j -> policy[j] > 0).forEach(taken::set);
    BitSet reached = graph.reachable(taken);
    int[] component = graph.components(taken);
    BitSet target = new BitSet();
    if (kind == ModelKind.INFINITE_HORIZON) {
      target.set(
          reached.stream().boxed().max(Comparator.comparingInt(x -> component[x])).orElseThrow());
    }
    BitSet arriving = graph.leadingTo(target, taken);
    if (!reached.stream().allMatch(arriving::get)) {
      return Optional.empty();
    }
    // States that the policy never reaches are given actions that keep the equations regular.
    int[] detour = graph.headFor(reached, graph.allPairs());
    double[] regular = dynamics.deterministic(detour);
    taken.stream().filter(j -> reached.get(dynamics.state(j))).forEach(j -> regular[j] = policy[j]);
    double[] occupancy =
        target.isEmpty()
            ? occupancy(regular)
            : chains.with(
                chain ->
                    dynamics.flow(
                        Stationary.of(chain, regular, dynamics.states(), target.nextSetBit(0))
                            .mass(),
                        regular));
    return Vectors.sum(occupancy) < Plan.LONGEST ? Optional.of(occupancy) : Optional.empty();
  }

  /** The largest expected number of steps that the fast policy takes from any state. */
  double diameter() {
    return chains.with(
        chain -> {
          chain.prepare(dynamics.deterministic(first.choice()), Chain.NO_ANCHOR);
          return Vectors.maxAbs(chain.values(Vectors.filled(dynamics.states(), 1)));
        });
  }

  BitSet repeatablePairs() {
    return graph.repeatable(graph.allPairs());
  }

  long bytes() {
    return chainBytes + 8L * dynamics.entryState().length;
  }

  private Plan backwardInduction(double[] loss) {
    int[] firstEntry = dynamics.firstEntry();
    int[] entryState = dynamics.entryState();
    double[] entryValue = dynamics.entryValue();
    double[] value = new double[dynamics.states()];
    int[] choice = new int[value.length];
    for (int x = value.length - 1; x >= 0; x--) {
      value[x] = Double.POSITIVE_INFINITY;
      for (int j = dynamics.firstPair()[x]; j < dynamics.firstPair()[x + 1]; j++) {
        double total = loss[j];
        for (int e = firstEntry[j] + 1; e < firstEntry[j + 1]; e++) {
          total -= entryValue[e] * value[entryState[e]];
        }
        if (total < value[x]) {
          value[x] = total;
          choice[x] = j;
        }
      }
    }
    double[] policy = dynamics.deterministic(choice);
    Chain chain = new AcyclicChain(dynamics);
    chain.prepare(policy, Chain.NO_ANCHOR);
    return new Plan(choice, dynamics.flow(chain.visits(dynamics.start()), policy));
  }
}
