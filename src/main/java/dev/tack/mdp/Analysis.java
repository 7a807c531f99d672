package dev.tack.mdp;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Connectivity;
import dev.tack.numeric.chain.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds an MDP's kind and its live pairs: those that a learner may put weight on. */
final class Analysis {
  /**
   * What was found.
   *
   * @param whole for infinite horizon, the dynamics before anything was dropped
   * @param usable the declared pairs, step by step, that risk no dead end
   * @param wayOn for each declared state, a pair that leads on, or -1; empty with a horizon
   */
  record Result(
      ModelKind kind,
      Dynamics whole,
      Dynamics live,
      BitSet usable,
      int[] wayOn,
      List<String> warnings) {}

  /**
   * How long the way into the live states is followed. What has not arrived by then is spread
   * evenly.
   */
  private static final int ENTRY_STEPS = 200;

  private final Mdp mdp;
  private final Unrolled unrolled;
  private final Dynamics whole;
  private final Connectivity graph;
  private final List<String> warnings;

  private Analysis(Mdp mdp, SizeLimits limits) {
    this.mdp = mdp;
    unrolled = Unrolled.of(mdp, limits);
    whole = unrolled.dynamics();
    graph = new Connectivity(whole);
    warnings = new ArrayList<>(mdp.warnings());
  }

  static Result of(Mdp mdp, SizeLimits limits) {
    Analysis analysis = new Analysis(mdp, limits);
    return mdp.episodic() ? analysis.episodic() : analysis.continuing();
  }

  private Result episodic() {
    BitSet safe = graph.surelyLeadingTo(new BitSet());
    BitSet states = reachSafely(safe, "no policy is sure to end the episode", "a way to a goal");
    BitSet pairs = pairsOf(states, safe);
    List<String> done =
        mdp.goals().stream().filter(x -> mdp.start()[x] > 0).mapToObj(mdp.states()::get).toList();
    if (!done.isEmpty()) {
      warnings.add(
          "The start "
              + Words.quote(done)
              + " is a goal: an episode that starts there is over at no loss.");
    }
    int[] component = graph.components(pairs);
    boolean acyclic =
        pairs.stream().allMatch(j -> whole.stay()[j] == 0)
            && states.stream().map(x -> component[x]).distinct().count() == states.cardinality();
    int[] order =
        acyclic
            ? states.stream()
                .boxed()
                .sorted(Comparator.comparingInt(x -> component[x]))
                .mapToInt(x -> x)
                .toArray()
            : states.stream().toArray();
    warnOfGoalLosses();
    Dynamics live = whole.restrict(pairs, order, whole.start());
    return new Result(
        acyclic ? ModelKind.LOOP_FREE : ModelKind.SSP,
        live,
        live,
        mdp.horizon() > 0 ? HorizonPlanner.usable(mdp) : declared(safe),
        mdp.horizon() > 0 ? new int[0] : declared(graph.headFor(new BitSet(), safe)),
        List.copyOf(warnings));
  }

  private Result continuing() {
    BitSet safe = graph.allPairs();
    graph.drop(safe, j -> false);
    BitSet reached = reachSafely(safe, "no policy can go on for ever", "actions");
    BitSet pairs = graph.repeatable(pairsOf(reached, safe));
    BitSet states = graph.owners(pairs);
    int[] component = graph.components(pairs);
    Map<Integer, BitSet> parts = new LinkedHashMap<>();
    states.stream().forEach(x -> parts.computeIfAbsent(component[x], c -> new BitSet()).set(x));
    if (parts.size() > 1) {
      List<String> named =
          parts.values().stream().limit(6).map(part -> "{" + names(part) + "}").toList();
      throw new InvalidInputException(
          String.format(
              "The MDP has %s groups of states that a policy can stay in for ever, and no way back"
                  + " and forth: %s. One early step could decide all later losses. Give it a"
                  + " horizon, a discount below 1, or goals.",
              parts.size(), Words.list(named, parts.size())));
    }
    reached.andNot(states);
    if (!reached.isEmpty()) {
      warnings.add(
          "These states are left for good, so they do not count in the long run: "
              + names(reached)
              + ".");
    }
    int[] approach = graph.headFor(states, graph.surelyLeadingTo(states));
    Dynamics live = whole.restrict(pairs, states.stream().toArray(), entry(states, approach));
    return new Result(
        ModelKind.INFINITE_HORIZON,
        live.states() == whole.states() && live.pairs() == whole.pairs() ? live : whole,
        live,
        declared(safe),
        declared(approach),
        List.copyOf(warnings));
  }

  /** Roughly where the start first enters the live states. Experts start there. */
  private double[] entry(BitSet live, int[] approach) {
    double[] policy = whole.deterministic(approach);
    double[] entered = new double[whole.states()];
    double[] mass = whole.start();
    for (int step = 0; step < ENTRY_STEPS && Vectors.sum(mass) > 0; step++) {
      for (int x = live.nextSetBit(0); x >= 0; x = live.nextSetBit(x + 1)) {
        entered[x] += mass[x];
      }
      mass = whole.advance(whole.flow(mass, policy));
    }
    double late = Vectors.sum(mass) / live.cardinality();
    live.stream().forEach(x -> entered[x] += late);
    return entered;
  }

  /** The states that the start reaches by safe pairs. Reports what that leaves out. */
  private BitSet reachSafely(BitSet safe, String failure, String missing) {
    BitSet viable = graph.owners(safe);
    BitSet everywhere = graph.reachable(graph.allPairs());
    BitSet dead = select(everywhere, x -> !viable.get(x));
    BitSet bare = select(dead, x -> whole.firstPair()[x] == whole.firstPair()[x + 1]);
    String bareAdvice =
        bare.isEmpty()
            ? ""
            : " These have no actions; list them in goals if they end an episode: "
                + names(bare)
                + ".";
    BitSet doomed = select(dead, x -> whole.start()[x] > 0);
    if (!doomed.isEmpty()) {
      throw new InvalidInputException(
          String.format(
              "From the start %s, %s: it may get stuck in %s.%s Give those states %s%s",
              names(doomed),
              failure,
              names(dead),
              bareAdvice,
              missing,
              mdp.horizon() > 0 || mdp.discount() < 1 || dead.equals(bare)
                  ? ", or make them goals."
                  : ", make them goals, or set a horizon or a discount below 1."));
    }
    BitSet states = graph.reachable(safe);
    int[] risky =
        pairsOf(states, graph.allPairs()).stream()
            .filter(j -> !safe.get(j))
            .map(j -> whole.source()[j] % mdp.pairs())
            .distinct()
            .toArray();
    if (risky.length > 0) {
      warnings.add(
          String.format(
              "These actions are not taken where they risk a dead end (%s): %s.%s",
              names(dead),
              Words.list(
                  Arrays.stream(risky).limit(6).mapToObj(mdp::describe).toList(), risky.length),
              bareAdvice));
    }
    BitSet visited = new BitSet();
    states.stream().forEach(x -> visited.set(unrolled.declaredState()[x]));
    List<String> unused =
        IntStream.range(0, mdp.states().size())
            .filter(x -> mdp.acts(x) && !visited.get(x))
            .mapToObj(mdp.states()::get)
            .toList();
    if (!unused.isEmpty()) {
      warnings.add(
          "These states are never reached, so their losses do not count: "
              + Words.quote(unused)
              + ".");
    }
    return states;
  }

  private void warnOfGoalLosses() {
    double[] loss = mdp.baseLoss();
    List<String> paying =
        mdp.goals().stream()
            .filter(
                x ->
                    loss != null
                        && Arrays.stream(loss, mdp.firstPair()[x], mdp.firstPair()[x + 1])
                            .anyMatch(value -> value != 0))
            .mapToObj(mdp.states()::get)
            .toList();
    if (!paying.isEmpty()) {
      warnings.add(Words.goalLosses(paying));
    }
  }

  private BitSet declared(BitSet pairs) {
    BitSet declared = new BitSet();
    pairs.stream().forEach(j -> declared.set(whole.source()[j]));
    return declared;
  }

  private int[] declared(int[] choice) {
    return Arrays.stream(choice).map(j -> j < 0 ? j : whole.source()[j]).toArray();
  }

  private BitSet pairsOf(BitSet states, BitSet among) {
    return select(among, j -> states.get(whole.state(j)));
  }

  private static BitSet select(BitSet from, IntPredicate wanted) {
    BitSet selected = new BitSet();
    from.stream().filter(wanted).forEach(selected::set);
    return selected;
  }

  private String names(BitSet states) {
    return Words.quote(
        states.stream()
            .map(x -> unrolled.declaredState()[x])
            .distinct()
            .mapToObj(mdp.states()::get)
            .toList());
  }
}
