package dev.tack.io.request;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds an MDP's states and pairs by name. */
public final class PairIndex {
  private final Mdp mdp;
  private final Map<String, Integer> states = new HashMap<>();
  private final Map<String, Integer> actions = new HashMap<>();

  /** Each state's pairs, sorted by action: the action in the high half and the pair in the low. */
  private final long[] sorted;

  private final @Nullable Formulas formulas;

  /** With formulas, a name may be spelt in any way that means the same numbers. */
  public PairIndex(Mdp mdp, @Nullable Formulas formulas) {
    this.mdp = mdp;
    this.formulas = formulas;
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

  /** The state's number. The field is named if there is no such state. */
  public int state(String field, String name) {
    Integer state = find(states, name);
    if (state == null && formulas != null) {
      return onGrid(formulas.states, field, name);
    }
    if (state == null) {
      throw new InvalidInputException(
          String.format(
              "%s names the state %s, which the MDP lacks. %s",
              field, Words.quote(name), Suggestions.advice(name, mdp.states())));
    }
    return state;
  }

  public int pair(String field, String stateName, String actionName) {
    int state = state(field, stateName);
    int from = mdp.firstPair()[state];
    int to = mdp.firstPair()[state + 1];
    Integer named = find(actions, actionName);
    long action =
        named != null ? named : formulas != null ? onGrid(formulas.actions, field, actionName) : -1;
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

  private static int onGrid(Grid grid, String field, String name) {
    int index = grid.indexOf(grid.parse(field, name));
    if (index < 0) {
      throw new InvalidInputException(
          String.format(
              "%s names %s, which lies between the points of the grid. The nearest is %s.",
              field,
              Words.quote(name),
              grid.name(grid.point(Vectors.argMax(grid.mass(grid.parse(field, name)))))));
    }
    return index;
  }

  public boolean hasState(String name) {
    return find(states, name) != null;
  }

  public boolean hasAction(String name) {
    return find(actions, name) != null;
  }

  private static @Nullable Integer find(Map<String, Integer> names, String name) {
    Integer found = names.get(Words.key(name));
    return found != null ? found : names.get(Words.respelt(Words.spaced(name)));
  }
}
