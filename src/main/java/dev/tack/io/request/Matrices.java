package dev.tack.io.request;

import dev.tack.io.text.Choices;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads pymdptoolbox's transition and reward matrices. */
final class Matrices {
  /**
   * The orders that P's dimensions may have: pymdptoolbox's, QuantEcon's, and that of R and MATLAB.
   */
  private enum Axes {
    ACTION_STATE_NEXT(1, 0, 2),
    STATE_ACTION_NEXT(0, 1, 2),
    STATE_NEXT_ACTION(0, 2, 1);

    final int state;
    final int action;
    final int next;

    Axes(int state, int action, int next) {
      this.state = state;
      this.action = action;
      this.next = next;
    }

    String id() {
      return Choices.name(this).replace('_', ',');
    }
  }

  /** The reward of a transition, which is cell {@code cell} of P. */
  private interface Rewards {
    double of(int state, int action, int cell);
  }

  private Matrices() {}

  static MdpBuilder read(Tensor p, MdpRequest request, SizeLimits limits) {
    List<Integer> shape = p.shape();
    Axes axes = axes(shape, request.axes());
    int states = shape.get(axes.state);
    int actions = shape.get(axes.action);
    if (Math.max(states, actions) > limits.states()) {
      throw new LimitException("P has too many states or actions", limits.states(), "states");
    }
    List<String> stateNames = names("states", request.states(), states);
    List<String> actionNames = names("actions", request.actions(), actions);
    MdpBuilder builder = new MdpBuilder(limits).states(stateNames).actions(actionNames);
    Rewards rewards = request.R() == null ? null : rewards(request.R(), shape, states, actions);
    IntToDoubleFunction probability = p.lookup();
    BitSet acting = new BitSet();
    for (int cell : p.cells()) {
      int[] at = {
        cell / shape.get(2) / shape.get(1), cell / shape.get(2) % shape.get(1), cell % shape.get(2)
      };
      int state = at[axes.state];
      int action = at[axes.action];
      acting.set(state);
      TransitionRows.add(
          builder,
          stateNames.get(state),
          actionNames.get(action),
          stateNames.get(at[axes.next]),
          probability.applyAsDouble(cell),
          rewards == null ? null : -rewards.of(state, action, cell));
    }
    if (request.R() != null && request.goals() != null) {
      warnOfGoalsWithoutRows(request.R(), request.goals(), stateNames, acting, builder);
    }
    return builder;
  }

  /** A goal whose rows of P are all zero has no pair that could carry its reward. */
  private static void warnOfGoalsWithoutRows(
      Tensor r, List<String> goals, List<String> states, BitSet acting, MdpBuilder builder) {
    if (r.shape().size() < 3) {
      int width = r.shape().size() == 2 ? r.shape().get(1) : 1;
      IntToDoubleFunction reward = r.lookup();
      Set<String> named = Set.copyOf(goals);
      List<String> paying =
          Arrays.stream(r.cells())
              .filter(
                  cell ->
                      reward.applyAsDouble(cell) > -Double.MAX_VALUE && !acting.get(cell / width))
              .mapToObj(cell -> states.get(cell / width))
              .distinct()
              .filter(named::contains)
              .toList();
      if (!paying.isEmpty()) {
        builder.warn(Words.goalLosses(paying));
      }
    }
  }

  private static Axes axes(List<Integer> shape, @Nullable String given) {
    List<Axes> fitting =
        Stream.of(Axes.values())
            .filter(axes -> shape.size() == 3 && shape.get(axes.state).equals(shape.get(axes.next)))
            .toList();
    if (fitting.isEmpty()) {
      throw new InvalidInputException(
          "P has the shape "
              + shape
              + ". It must be [actions, states, states], [states, actions, states] or [states,"
              + " states, actions].");
    }
    String choices =
        fitting.stream().map(axes -> Words.quote(axes.id())).collect(Collectors.joining(" or "));
    if (given == null && fitting.size() > 1 && shape.get(0) > 1) {
      throw new InvalidInputException(
          String.format(
              "P has the shape %s, which does not tell states from actions. Set axes to %s.",
              shape, choices));
    }
    return fitting.stream()
        .filter(axes -> given == null || axes.id().equals(given.replace(" ", "")))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    String.format(
                        "axes is %s, and P has the shape %s. It must be %s, which fits.",
                        Words.quote(String.valueOf(given)), shape, choices)));
  }

  private static List<String> names(String field, @Nullable List<String> given, int count) {
    if (given != null && given.size() != count) {
      throw new InvalidInputException(
          field + " has " + given.size() + " names, and P has " + count + " " + field + ".");
    }
    return given != null ? given : IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static Rewards rewards(Tensor r, List<Integer> shape, int states, int actions) {
    IntToDoubleFunction reward = r.lookup();
    if (r.shape().equals(List.of(states))) {
      return (state, action, cell) -> reward.applyAsDouble(state);
    }
    if (r.shape().equals(List.of(states, actions))) {
      return (state, action, cell) -> reward.applyAsDouble(state * actions + action);
    }
    if (r.shape().equals(shape)) {
      return (state, action, cell) -> reward.applyAsDouble(cell);
    }
    throw new InvalidInputException(
        String.format(
            "R has the shape %s. It must be [%s] for states, [%s, %s] for states and actions, or %s"
                + " like P.",
            r.shape(), states, states, actions, shape));
  }
}
