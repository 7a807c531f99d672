package dev.tack.mdp;

import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.Workspaces;
import dev.tack.numeric.chain.AcyclicChain;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.chain.FactoredChain;
import dev.tack.numeric.chain.ValueIteration;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Graph;
import dev.tack.numeric.sparse.Incidence;
import dev.tack.numeric.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Exact planning and policy evaluation on a live model. Vectors are over live pairs. It may be
 * shared between threads.
 */
public final class Planner {
  /** Scaled losses stay within 2 to this power, and above its inverse where both are possible. */
  private static final int WIDEST_EXPONENT = 800;

  /** A loss this many times the long-run loss hides the differences between the others. */
  private static final double DAZZLING = 0x1p24;

  /**
   * Each cap on penalties is this far above the last, which leaves 36 bits for the other losses.
   */
  private static final double CAP_FACTOR = 0x1p16;

  /** Beyond so many steps, errors of 1e-9 a step reach 1e-6. */
  private static final double LONG_EPISODE = 1000;

  private final ModelKind kind;
  private final Dynamics dynamics;
  private final Connectivity graph;
  private final Workspaces<Chain> chains;
  private final long chainBytes;
  private final Plan first;
  private final Lazy<ValueIteration> valueIteration;

  Planner(ModelKind kind, Dynamics dynamics) {
    this(kind, dynamics, bytes -> {});
  }

  Planner(ModelKind kind, Dynamics dynamics, LongConsumer allocating) {
    this.kind = kind;
    this.dynamics = dynamics;
    graph = new Connectivity(dynamics);
    int entries = dynamics.entryState().length;
    Elimination pattern =
        kind == ModelKind.LOOP_FREE
            ? null
            : Elimination.ifAffordable(
                Graph.ofStars(dynamics.states(), dynamics.firstEntry(), dynamics.entryState()),
                entries / 8,
                allocating);
    if (pattern != null) {
      allocating.accept(24L * pattern.row().length);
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
    valueIteration = new Lazy<>(() -> new ValueIteration(dynamics));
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

  /**
   * The best policy for one loss, whose entries may be any number of orders of magnitude apart. In
   * an SSP, no pair that can be repeated for ever is negative.
   */
  public Plan plan(double[] loss) {
    return plan(loss, first);
  }

  /**
   * The best plan for a loss, found from an earlier plan, whose actions are kept where they tie in
   * an SSP or for ever.
   */
  public Plan plan(double[] loss, Plan warm) {
    return improve(loss, warm, Integer.MAX_VALUE);
  }

  /**
   * A policy at least as good as an earlier plan's, and the best one if so many improvements reach
   * it. An infinite loss bars a pair, which the earlier plan must not take.
   */
  public Plan improve(double[] loss, Plan warm, int improvements) {
    if (kind == ModelKind.LOOP_FREE) {
      return backwardInduction(loss);
    }
    Plan plan = iterate(loss, warm, improvements);
    return kind == ModelKind.INFINITE_HORIZON && improvements == Integer.MAX_VALUE
        ? lookBehindPenalties(loss, plan)
        : plan;
  }

  /** For infinite horizon: improves plans without solving any equations. */
  public ValueIteration valueIteration() {
    return valueIteration.get();
  }

  /**
   * A draft's policy with its true long run. Of several recurrent classes, it keeps one that the
   * draft's busiest state leads to, and steers the other states there.
   */
  public Plan finish(ValueIteration.Draft draft) {
    BitSet taken = Connectivity.positive(dynamics.deterministic(draft.choice()));
    BitSet anchor = new BitSet();
    anchor.set(dynamics.state(Vectors.argMax(draft.occupancy())));
    int recurrent = deepest(graph.reachable(anchor, taken), taken);
    anchor.clear();
    anchor.set(recurrent);
    int[] detour = graph.headFor(graph.leadingTo(anchor, taken), graph.allPairs());
    int[] choice = new int[detour.length];
    Arrays.setAll(choice, x -> detour[x] < 0 ? draft.choice()[x] : detour[x]);
    double[] policy = dynamics.deterministic(choice);
    return new Plan(choice, stationary(policy, recurrent));
  }

  /** Of some states that the pairs do not leave, one that is recurrent. */
  private int deepest(BitSet states, BitSet pairs) {
    int[] component = graph.components(pairs);
    return states.stream().boxed().max(Comparator.comparingInt(x -> component[x])).orElseThrow();
  }

  /** The long run of a policy under which every state leads to the given one. */
  private double[] stationary(double[] policy, int recurrent) {
    return chains.with(
        chain ->
            dynamics.flow(Stationary.mass(chain, policy, dynamics.states(), recurrent), policy));
  }

  private Plan iterate(double[] loss, Plan warm, int improvements) {
    double[] scaled = Vectors.over(loss, unit(loss));
    boolean average = kind == ModelKind.INFINITE_HORIZON;
    return chains.with(
        chain -> {
          PolicyIteration iteration =
              new PolicyIteration(dynamics, graph, chain, scaled, average, improvements);
          return average
              ? iteration.average(warm.choice(), busiest(warm))
              : iteration.episodic(warm.choice());
        });
  }

  private int busiest(Plan plan) {
    return dynamics.state(Vectors.argMax(plan.occupancy()));
  }

  /** A power of two near the largest finite loss, unless the least would then underflow. */
  private static double unit(double[] loss) {
    double largest = 0;
    for (double value : loss) {
      double size = Math.abs(value);
      largest = size > largest && size < Double.POSITIVE_INFINITY ? size : largest;
    }
    if (largest == 0) {
      return 1;
    }
    int top = Math.getExponent(largest);
    int bottom = Math.getExponent(Vectors.minAbsAboveZero(loss));
    return Math.scalb(
        1.0, Math.max(top - WIDEST_EXPONENT, Math.min(top, bottom + WIDEST_EXPONENT)));
  }

  /**
   * States that pay a huge penalty on their way to the recurrent class have values in which a
   * better cycle among them is lost to rounding. So this plans again with the penalties capped, and
   * raises the cap until the long run avoids what is capped. That long run is then the best.
   */
  private Plan lookBehindPenalties(double[] loss, Plan plan) {
    double scale = 0;
    double worst = 0;
    for (int pair : plan.choice()) {
      scale += plan.occupancy()[pair] * Math.abs(loss[pair]);
      worst = Math.max(worst, loss[pair]);
    }
    for (double value : loss) {
      scale = -value > scale ? -value : scale;
    }
    if (scale == 0 || worst <= DAZZLING * scale) {
      return plan;
    }
    double better = plan.cost(loss) - 1e-9 * scale;
    Plan rival = plan;
    for (double cap = CAP_FACTOR * scale; cap < worst; cap *= CAP_FACTOR) {
      double most = cap;
      double[] capped =
          Arrays.stream(loss).map(v -> Double.isInfinite(v) ? v : Math.min(v, most)).toArray();
      rival = iterate(capped, rival, Integer.MAX_VALUE);
      if (rival.cost(loss) < better) {
        return plan(loss, rival);
      }
      if (rival.cost(capped) >= better) {
        break;
      }
    }
    return plan;
  }

  /**
   * Each state's expected loss under a plan. For infinite horizon it is the bias: the expected sum
   * of what each step loses beyond the long-run mean.
   */
  public double[] values(Plan plan, double[] loss) {
    double[] cost = Arrays.stream(plan.choice()).mapToDouble(j -> loss[j]).toArray();
    boolean average = kind == ModelKind.INFINITE_HORIZON;
    double gain = average ? plan.cost(loss) : 0;
    Arrays.setAll(cost, x -> cost[x] - gain);
    double unit = unit(cost);
    double[] value =
        chains.with(
            chain -> {
              chain.prepare(
                  dynamics.deterministic(plan.choice()), average ? busiest(plan) : Chain.NO_ANCHOR);
              return Vectors.times(unit, chain.values(Vectors.over(cost, unit)));
            });
    if (average) {
      value[busiest(plan)] = 0;
      double mean =
          IntStream.range(0, value.length)
              .mapToDouble(x -> plan.occupancy()[plan.choice()[x]] * value[x])
              .sum();
      Arrays.setAll(value, x -> value[x] - mean);
    }
    return value;
  }

  /**
   * The occupancy of a policy. In an SSP the policy must end every episode; for infinite horizon,
   * the first live state must be reachable from every other. An overflow gives a sum above 1e280,
   * or NaN.
   */
  public double[] occupancy(double[] policy) {
    return occupancy(policy, dynamics.start());
  }

  public double[] occupancy(double[] policy, double[] start) {
    return chains.with(
        chain -> {
          if (kind == ModelKind.INFINITE_HORIZON) {
            return dynamics.flow(Stationary.of(chain, policy, dynamics.states(), 0).mass(), policy);
          }
          chain.prepare(policy, Chain.NO_ANCHOR);
          return dynamics.flow(chain.visits(start), policy);
        });
  }

  /**
   * The true occupancy of the policy of a measure whose flows balance to 1e-9. The two differ only
   * where episodes are long, as each step adds its error.
   */
  public double[] exact(double[] measure) {
    if (kind != ModelKind.SSP || Vectors.sum(measure) <= LONG_EPISODE) {
      return measure;
    }
    double[] occupancy = occupancy(dynamics.policy(measure));
    return Vectors.sum(occupancy) < Plan.LONGEST ? occupancy : measure;
  }

  /**
   * The occupancy of any policy, where it has one: every episode ends, or the long run is unique.
   */
  public Optional<double[]> occupancyIfDefined(double[] policy) {
    return occupancyIfDefined(policy, Connectivity.positive(dynamics.start()));
  }

  /**
   * A policy's long-run occupancy, for infinite horizon. It is faster if a state is given that is
   * likely to be busy.
   */
  public Optional<double[]> longRun(double[] policy, int likely) {
    BitSet target = new BitSet();
    target.set(likely);
    if (graph.leadingTo(target, Connectivity.positive(policy)).cardinality() < dynamics.states()) {
      return occupancyIfDefined(policy);
    }
    return Optional.of(stationary(policy, likely));
  }

  /**
   * A policy's occupancy, if it has just one. For infinite horizon, the run may enter the live
   * states at any of those given.
   */
  Optional<double[]> occupancyIfDefined(double[] policy, BitSet entered) {
    BitSet taken = Connectivity.positive(policy);
    BitSet reached = graph.reachable(entered, taken);
    BitSet target = new BitSet();
    if (kind == ModelKind.INFINITE_HORIZON) {
      target.set(deepest(reached, taken));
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
        target.isEmpty() ? occupancy(regular) : stationary(regular, target.nextSetBit(0));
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
    long entries = dynamics.entryState().length;
    long sweeps =
        kind == ModelKind.INFINITE_HORIZON
            ? SparseMatrix.bytes(
                entries, SparseMatrix.density(dynamics.firstEntry(), dynamics.entryState()))
            : 0;
    return chainBytes + 8 * entries + sweeps;
  }

  private Plan backwardInduction(double[] loss) {
    int[] firstEntry = dynamics.firstEntry();
    int[] entryState = dynamics.entryState();
    double[] entryValue = dynamics.entryValue();
    double[] value = new double[dynamics.states()];
    int[] choice = new int[value.length];
    for (int x = value.length - 1; x >= 0; x--) {
      value[x] = Double.POSITIVE_INFINITY;
      choice[x] = dynamics.firstPair()[x];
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
