package dev.tack.problem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Rule;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Input;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and spells the states and actions of a model whose rows name them. */
public class Naming {
  private static final double ROUNDING = 1e-3 + 1e-12;

  final Mdp mdp;
  private final Map<String, Integer> states = new HashMap<>();
  private final Map<String, Integer> actions = new HashMap<>();

  /** Each state's pairs, sorted by action: the action in the high half and the pair in the low. */
  private final long[] sorted;

  Naming(Mdp mdp) {
    this.mdp = mdp;
    mdp.states().forEach(name -> states.put(Words.key(name), states.size()));
    mdp.actions().forEach(name -> actions.put(Words.key(name), actions.size()));
    Stream.of(states, actions)
        .forEach(
            names ->
                List.copyOf(names.keySet())
                    .forEach(
                        name ->
                            names.putIfAbsent(
                                Words.spaced(name), requireNonNull(names.get(name)))));
    sorted =
        IntStream.range(0, mdp.pairs())
            .mapToLong(j -> (long) mdp.pairAction()[j] << 32 | j)
            .toArray();
    for (int x = 0; x < mdp.states().size(); x++) {
      Arrays.sort(sorted, mdp.firstPair()[x], mdp.firstPair()[x + 1]);
    }
  }

  static Naming of(Mdp mdp, @Nullable FormulaModel formulas) {
    return formulas == null ? new Naming(mdp) : new GridNaming(mdp, formulas);
  }

  /** The state's number. The field is named if there is no such state. */
  public int state(String field, String name) {
    Integer state = find(states, name);
    return state != null ? state : unlistedState(field, name);
  }

  int unlistedState(String field, String name) {
    throw new InvalidInputException(
        String.format(
            "%s names the state %s, which the MDP lacks. %s",
            field, Words.quote(name), Suggestions.advice(name, mdp.states())));
  }

  /** The number of an action that is not spelt as it is listed, or -1. */
  int unlistedAction(String field, String name) {
    return -1;
  }

  public int pair(String field, String stateName, String actionName) {
    int state = state(field, stateName);
    int from = mdp.firstPair()[state];
    int to = mdp.firstPair()[state + 1];
    Integer named = find(actions, actionName);
    long action = named != null ? named : unlistedAction(field, actionName);
    int found = Arrays.binarySearch(sorted, from, to, action << 32);
    int at = found < 0 ? -found - 1 : found;
    if (at == to || sorted[at] >> 32 != action) {
      throw new InvalidInputException(
          String.format(
              "%s names %s, an action that the state lacks. %s",
              field,
              Words.pair(stateName, actionName),
              Suggestions.advice(
                  actionName, IntStream.range(from, to).mapToObj(mdp::action).toList())));
    }
    return (int) sorted[at];
  }

  /** Refuses a step that the horizon does not have. */
  public int step(String field, int step) {
    if (step < 0 || step >= mdp.horizon()) {
      throw new InvalidInputException(
          field
              + " names step "
              + step
              + ". "
              + (mdp.horizon() == 0
                  ? "The MDP has no horizon, so leave it out."
                  : "Steps go from 0 to " + (mdp.horizon() - 1) + "."));
    }
    return step;
  }

  /** The step whose policy is asked for. Without a horizon all steps share one, and it is 0. */
  public int policyStep(@Nullable Integer step) {
    if (mdp.horizon() == 0 || (mdp.horizon() == 1 && step == null)) {
      return 0;
    }
    if (step == null || step < 0 || step >= mdp.horizon()) {
      throw new InvalidInputException(
          String.format(
              "step is %s. The MDP has a horizon, so give a step from 0 to %s.",
              step == null ? "missing" : step, mdp.horizon() - 1));
    }
    return step;
  }

  public boolean hasState(String name) {
    return find(states, name) != null;
  }

  public boolean hasAction(String name) {
    return find(actions, name) != null;
  }

  /** A start by name, as a distribution over the declared states. */
  public double[] mass(Map<String, Double> start) {
    double[] mass = new double[mdp.states().size()];
    start.forEach((state, p) -> addTo(mass, state, p));
    double total = Vectors.sum(mass);
    requireWhole(total, Arrays.stream(mass).allMatch(p -> p >= 0));
    return Vectors.over(mass, total);
  }

  static void requireWhole(double total, boolean noneNegative) {
    if (Math.abs(total - 1) > ROUNDING || !noneNegative) {
      throw new InvalidInputException(
          "The probabilities of start sum to "
              + Words.number(total)
              + ". They must be at least 0, and sum to 1 within 0.001.");
    }
  }

  void addTo(double[] mass, String state, double weight) {
    mass[state("start", state)] += weight;
  }

  /** A start by name, as the condition of a round. */
  public Input.Context start(Map<String, Double> start) {
    return new Input.Context(0, null, null, null, Input.StartShare.of(mass(start)));
  }

  /** The start that a round was given, by name; empty if it was given none. */
  public Map<String, Double> startOf(Input.Context round) {
    Map<String, Double> start = new LinkedHashMap<>();
    requireNonNullElse(round.start(), List.<Input.StartShare>of())
        .forEach(one -> start.put(mdp.states().get(one.state()), one.probability()));
    return start;
  }

  /** The name of a state in a step, where the step is a part of the state. */
  String inStep(String state, @Nullable Integer step) {
    return state;
  }

  /** An action's variables; null if it has only a name. */
  @Nullable Map<String, Double> values(int action) {
    return null;
  }

  /**
   * How far apart the numbers of two states are that differ only by a point of their first
   * variable.
   */
  public int stride() {
    return 1;
  }

  /** Whether a user's text is meant as a rule of formulas, and not as a table of states. */
  public boolean isRule(String text) {
    return false;
  }

  public Rule rule(String text) {
    throw new InvalidInputException(
        "A rule is for a model of formulas, and stands in place of policy and policies.");
  }

  private static @Nullable Integer find(Map<String, Integer> names, String name) {
    Integer found = names.get(Words.key(name));
    return found != null ? found : names.get(Words.respelt(Words.spaced(name)));
  }
}
