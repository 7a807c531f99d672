package dev.tack.round;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Plan;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What holds in one round only: actions that are closed, and where its episode starts. It plans and
 * evaluates under them. Vectors are over live pairs.
 */
public final class Conditions {
  /** Where a closure cannot be ruled out exactly, it costs this many times the largest loss. */
  private static final double PENALTY = 1e30;

  private final Model model;
  private final Dynamics live;

  /** Over declared pairs, step by step. */
  private final BitSet closed;

  private final double[] declaredStart;
  private final double[] start;

  /** The pairs that are ruled out in states that have a better one. */
  private final BitSet barred = new BitSet();

  /** A pair in each state that is not barred, and together they end every episode. */
  private final int[] way;

  /** The conditions of a round that has no closures and no start of its own. */
  public Conditions(Model model) {
    this(model, null);
  }

  /**
   * The conditions that a context names.
   *
   * @throws InvalidInputException if the start is not live, or no way is left from it
   */
  public Conditions(Model model, Input.@Nullable Context known) {
    this.model = model;
    Mdp mdp = model.mdp();
    closed = known == null ? new BitSet() : known.closedIn(mdp);
    declaredStart = known == null ? mdp.start() : known.startOver(mdp);
    live = model.live();
    start = continuing() || Arrays.equals(declaredStart, mdp.start()) ? live.start() : liveStart();
    way = closed.isEmpty() ? model.planner().fast().choice() : findWay();
  }

  private double[] liveStart() {
    Mdp mdp = model.mdp();
    double[] mass = new double[live.states()];
    BitSet covered = (BitSet) mdp.goals().clone();
    for (int x = 0; x < mass.length; x++) {
      if (model.placeOf(x) < declaredStart.length) {
        mass[x] = declaredStart[model.placeOf(x)];
        covered.set(model.placeOf(x));
      }
    }
    BitSet beyond = Connectivity.positive(declaredStart);
    beyond.andNot(covered);
    if (!beyond.isEmpty()) {
      throw new InvalidInputException(
          String.format(
              "start names %s, which the MDP's own start does not cover, so the session has learnt"
                  + " nothing for it. It may be %s. Register the MDP with a start that gives each"
                  + " possible one some probability.",
              names(beyond), names(covered)));
    }
    return mass;
  }

  private int[] findWay() {
    Connectivity graph = new Connectivity(live);
    BitSet allowed = new BitSet();
    IntStream.range(0, live.pairs())
        .filter(j -> !closed.get(live.source()[j]))
        .forEach(allowed::set);
    if (!continuing()) {
      allowed = graph.surelyLeadingTo(new BitSet(), allowed);
    }
    BitSet viable = graph.owners(allowed);
    for (int j = allowed.nextClearBit(0); j < live.pairs(); j = allowed.nextClearBit(j + 1)) {
      barred.set(j, viable.get(live.state(j)));
    }
    BitSet stuck = new BitSet();
    for (int x = 0; !continuing() && x < start.length; x++) {
      stuck.set(model.placeOf(x), start[x] > 0 && !viable.get(x));
    }
    requireNone(stuck);
    int[] choice = continuing() ? new int[live.states()] : graph.headFor(new BitSet(), allowed);
    for (int x = 0; x < choice.length; x++) {
      choice[x] =
          !viable.get(x)
              ? model.planner().fast().choice()[x]
              : continuing() ? allowed.nextSetBit(live.firstPair()[x]) : choice[x];
    }
    return choice;
  }

  /**
   * For infinite horizon: refuses to close every safe action of a state that the system may be in.
   */
  public void requireWayFrom(double[] mass) {
    Mdp mdp = model.mdp();
    BitSet stuck = Connectivity.positive(mass);
    IntStream.range(0, mdp.pairs())
        .filter(j -> model.usable(j) && !closed.get(j))
        .map(mdp::state)
        .forEach(stuck::clear);
    requireNone(stuck);
  }

  private void requireNone(BitSet stuck) {
    if (!stuck.isEmpty()) {
      throw new InvalidInputException(
          "closed leaves no safe way on from " + names(stuck) + ". Leave one open.");
    }
  }

  private String names(BitSet states) {
    return Words.quote(states.stream().mapToObj(model.mdp().states()::get).toList());
  }

  private boolean continuing() {
    return model.kind() == ModelKind.INFINITE_HORIZON;
  }

  public boolean closesAny() {
    return !closed.isEmpty();
  }

  /** Whether they change nothing. */
  public boolean areUsual() {
    return closed.isEmpty() && Arrays.equals(start, live.start());
  }

  /** Over declared states. */
  public double[] start() {
    return declaredStart;
  }

  /**
   * The occupancy of a policy that ends every episode. For infinite horizon see {@link
   * Planner#occupancy}.
   */
  public double[] occupancy(double[] policy) {
    return model.planner().occupancy(policy, start);
  }

  /** For an episodic model: a quick way to the end. */
  public Plan fast() {
    return areUsual() ? model.planner().fast() : new Plan(way, occupancy(live.deterministic(way)));
  }

  /** The best plan for a loss, from one that is best for it under the usual conditions. */
  public Plan replan(double[] loss, Plan usual) {
    Plan plan = usual;
    if (closesAny() && continuing()) {
      double penalty = penalty(loss);
      double[] dearer = loss.clone();
      Arrays.setAll(dearer, j -> closed.get(live.source()[j]) ? penalty : loss[j]);
      plan = model.planner().plan(dearer, usual);
    } else if (closesAny()) {
      double[] barring = loss.clone();
      barred.stream().forEach(j -> barring[j] = Double.POSITIVE_INFINITY);
      plan = model.planner().plan(barring, new Plan(way, new double[0]));
    }
    return continuing()
        ? plan
        : new Plan(plan.choice(), occupancy(live.deterministic(plan.choice()))).requireFinite();
  }

  private static double penalty(double[] loss) {
    double largest = Vectors.maxAbs(loss);
    return largest == 0 ? 1 : Math.min(1e290, PENALTY * largest);
  }

  /** A policy without what is barred. Where that leaves it no way on, it takes a quick one. */
  public double[] adapt(double[] policy) {
    if (areUsual()) {
      return policy;
    }
    double[] weights = policy.clone();
    barred.stream().forEach(j -> weights[j] = 0);
    Connectivity graph = new Connectivity(live);
    BitSet taken = Connectivity.positive(weights);
    BitSet going = continuing() ? graph.owners(taken) : graph.leadingTo(new BitSet(), taken);
    for (int x = going.nextClearBit(0); x < way.length; x = going.nextClearBit(x + 1)) {
      Arrays.fill(weights, live.firstPair()[x], live.firstPair()[x + 1], 0);
      weights[way[x]] = 1;
    }
    return live.policy(weights);
  }

  /** A declared loss in which closed pairs are dear enough to be avoided. */
  public double[] penalised(double[] loss) {
    if (!closesAny()) {
      return loss;
    }
    double[] dearer = Vectors.repeat(loss, model.mdp().pairs() * model.mdp().steps()).clone();
    double penalty = penalty(loss);
    closed.stream().forEach(j -> dearer[j] = penalty);
    return dearer;
  }

  /**
   * Takes what is closed out of a declared policy, in place. That matters only in states that have
   * no good way on. One with all its actions closed is left with no probability.
   */
  public double[] withoutClosed(double[] policy) {
    Mdp mdp = model.mdp();
    for (int j = closed.nextSetBit(0); j >= 0; j = closed.nextSetBit(j + 1)) {
      if (policy[j] > 0) {
        int offset = j - j % mdp.pairs();
        int x = mdp.state(j - offset);
        int[] open =
            IntStream.range(offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1])
                .filter(k -> !closed.get(k) && model.usable(k))
                .toArray();
        double kept = Arrays.stream(open).mapToDouble(k -> policy[k]).sum();
        double[] shares =
            Arrays.stream(open)
                .mapToDouble(k -> kept > 0 ? policy[k] / kept : 1.0 / open.length)
                .toArray();
        Arrays.fill(policy, offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1], 0);
        IntStream.range(0, open.length).forEach(i -> policy[open[i]] = shares[i]);
      }
    }
    return policy;
  }
}
