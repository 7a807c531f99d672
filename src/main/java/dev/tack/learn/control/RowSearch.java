package dev.tack.learn.control;

import dev.tack.formula.Variable;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Checkup;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * A pattern search for the best row of actions, with moves that halve down to one spacing. Changing
 * one action at a time stalls where two stand in for each other, so it also shifts amounts between
 * neighbours. A move that {@code allow} rules out goes on to the next value that it permits.
 */
final class RowSearch {
  /** An action that still gains at so many spacings would grow for ever. */
  private static final double FARTHEST = 0x1p50;

  private static final int MOST_SWEEPS = 2000;

  /** How far a move looks for a value that is allowed, as a power of two. */
  private static final int LOOKS = 30;

  private final List<Variable> variables;
  private final RowLoss loss;

  /** For each step and variable, how many spacings the action lies above its lowest value. */
  private double[][] places;

  private double[][] row;
  private double least;

  RowSearch(List<Variable> variables, RowLoss loss, int steps) {
    this.variables = variables;
    this.loss = loss;
    places = new double[steps][variables.size()];
    // It starts from doing nothing, or as little as it may.
    for (double[] place : places) {
      Arrays.setAll(
          place, v -> bounded(v, Math.rint(-variables.get(v).from() / variables.get(v).by())));
    }
    row = Arrays.stream(places).map(this::action).toArray(double[][]::new);
    least = loss.of(row, 0);
    loss.keep();
  }

  /** Takes the size of the first moves, in the actions' own units. */
  double[][] best(double size) {
    double stride = 1;
    for (Variable variable : variables) {
      stride =
          Math.max(
              stride,
              Math.scalb(
                  1.0,
                  Math.getExponent(
                      variable.isOpen() ? size / variable.by() : variable.points() - 1)));
    }
    for (int sweeps = 0, gains = 0; stride >= 1; sweeps++) {
      Checkup.run();
      if (sweeps > MOST_SWEEPS || stride > FARTHEST) {
        throw new NotConvergedException(
            "The search for the best actions does not end: the loss keeps falling as one grows."
                + " Give that action a cost, or an upper bound with to.");
      }
      gains = sweep(stride) ? gains + 1 : 0;
      stride *= gains == 0 ? 0.5 : gains > 3 ? 2 : 1;
    }
    return row;
  }

  private boolean sweep(double stride) {
    boolean gained = false;
    for (int step = 0; step < places.length; step++) {
      for (int v = 0; v < variables.size(); v++) {
        gained |= move(step, v, stride, step, -1) || move(step, v, -stride, step, -1);
        if (step + 1 < places.length) {
          gained |= move(step, v, stride, step + 1, v) || move(step, v, -stride, step + 1, v);
          // Two lots in one save a fixed cost, which no small shift shows.
          gained |=
              stride == 1
                  && (move(step, v, places[step + 1][v], step + 1, v)
                      || move(step, v, -places[step][v], step + 1, v));
        }
        for (int other = v + 1; other < variables.size(); other++) {
          gained |= move(step, v, stride, step, other) || move(step, v, -stride, step, other);
        }
      }
    }
    return gained;
  }

  /**
   * Adds an amount to one action, and takes it from another unless that is -1. The row is kept if
   * it is better.
   */
  private boolean move(int step, int v, double amount, int otherStep, int other) {
    double[][] moved = places.clone();
    moved[step] = moved[step].clone();
    if (!shift(moved[step], step, v, amount)) {
      return false;
    }
    if (other >= 0) {
      moved[otherStep] = moved[otherStep].clone();
      if (!shift(moved[otherStep], otherStep, other, places[step][v] - moved[step][v])) {
        return false;
      }
    }
    double[][] actions = row.clone();
    actions[step] = action(moved[step]);
    actions[otherStep] = action(moved[otherStep]);
    double lost = loss.of(actions, step);
    if (!(lost < least - 1e-13 * Math.abs(least))) {
      return false;
    }
    loss.keep();
    places = moved;
    row = actions;
    least = lost;
    return true;
  }

  /**
   * Moves one variable by an amount, or on to the next value that is allowed, and says whether it
   * has moved.
   */
  private boolean shift(double[] place, int step, int v, double amount) {
    double from = place[v];
    double wanted = bounded(v, from + amount);
    DoublePredicate allowed =
        value -> {
          place[v] = value;
          return loss.allows(step, action(place));
        };
    double barred = wanted;
    double open = wanted;
    for (int look = 0; wanted != from && !allowed.test(open); look++) {
      barred = open;
      open = bounded(v, wanted + Math.copySign(Math.scalb(1.0, look), amount));
      if (open == barred || look == LOOKS) {
        place[v] = wanted;
        return true;
      }
    }
    while (Math.abs(open - barred) > 1) {
      double middle = Math.floor((open + barred) / 2);
      if (allowed.test(middle)) {
        open = middle;
      } else {
        barred = middle;
      }
    }
    place[v] = open;
    return open != from;
  }

  private double bounded(int v, double place) {
    return Math.max(0, Math.min(variables.get(v).points() - 1, place));
  }

  private double[] action(double[] place) {
    double[] action = new double[place.length];
    Arrays.setAll(action, v -> variables.get(v).point(place[v]));
    return action;
  }
}
