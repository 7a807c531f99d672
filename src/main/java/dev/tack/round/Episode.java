package dev.tack.round;

import dev.tack.mdp.Mdp;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One way through an MDP under a declared policy, from some step of its horizon, or else from step
 * 0.
 *
 * @param pairs the declared pairs that it takes, in order
 * @param last the state that it ends in, or {@link Mdp#END} for a transition that ends it or is not
 *     known
 * @param complete false if it was cut off
 */
public record Episode(int[] pairs, int last, boolean complete) {
  /**
   * A state in a step, as it is reached. Its surprise is minus the logarithm of that way's
   * probability.
   */
  private record Visit(
      int state, int step, double surprise, int pair, @Nullable Visit before, int order) {}

  /**
   * The likeliest episode that reaches a goal or the horizon, by Dijkstra's method; a discount does
   * not end it. If none does, the likeliest action and successor at each of so many steps.
   */
  public static Episode likeliest(Mdp mdp, double[] policy, double[] start, int from, int most) {
    PriorityQueue<Visit> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(Visit::surprise).thenComparingInt(Visit::order));
    double[] least = Vectors.filled(mdp.steps() * start.length, Double.POSITIVE_INFINITY);
    double leastAtEnd = Double.POSITIVE_INFINITY;
    int order = 0;
    for (int x = 0; x < start.length; x++) {
      if (start[x] > 0) {
        queue.add(new Visit(x, from, -StrictMath.log(start[x]), -1, null, order++));
      }
    }
    while (!queue.isEmpty()) {
      Visit visit = queue.remove();
      if (ends(mdp, visit.state, visit.step)) {
        return traced(visit, from);
      }
      int offset = mdp.horizon() > 0 ? visit.step * mdp.pairs() : 0;
      for (int j = mdp.firstPair()[visit.state]; j < mdp.firstPair()[visit.state + 1]; j++) {
        for (int e = mdp.firstOutcome()[j];
            policy[offset + j] > 0 && e < mdp.firstOutcome()[j + 1];
            e++) {
          double surprise =
              visit.surprise
                  - StrictMath.log(policy[offset + j])
                  - StrictMath.log(mdp.probability()[e]);
          int y = mdp.next()[e];
          boolean last = ends(mdp, y, visit.step + 1);
          int place = (mdp.horizon() > 0 ? (visit.step + 1) * start.length : 0) + y;
          if (surprise < (last ? leastAtEnd : least[place])) {
            if (last) {
              leastAtEnd = surprise;
            } else {
              least[place] = surprise;
            }
            queue.add(new Visit(y, visit.step + 1, surprise, j, visit, order++));
          }
        }
      }
    }
    return walk(mdp, policy, Vectors.argMax(start), from, most, Episode::largest, steps -> false);
  }

  /**
   * A drawn episode from a state. It is cut off at so many steps, and is over after any that the
   * caller says.
   */
  public static Episode drawn(
      Mdp mdp,
      double[] policy,
      int first,
      int from,
      int most,
      DoubleSupplier uniform,
      IntPredicate over) {
    return walk(
        mdp,
        policy,
        first,
        from,
        most,
        (weights, low, high) -> Vectors.pick(weights, low, high, uniform.getAsDouble()),
        steps ->
            over.test(steps) || (mdp.discount() < 1 && uniform.getAsDouble() >= mdp.discount()));
  }

  private interface Picker {
    int pick(double[] weights, int from, int to);
  }

  private static int largest(double[] weights, int from, int to) {
    return from + Vectors.argMax(Arrays.copyOfRange(weights, from, to));
  }

  private static Episode walk(
      Mdp mdp, double[] policy, int first, int from, int most, Picker picker, IntPredicate stops) {
    IntList pairs = new IntList();
    int x = first;
    while (!ends(mdp, x, from + pairs.size())) {
      int offset = mdp.horizon() > 0 ? (from + pairs.size()) * mdp.pairs() : 0;
      int j =
          mdp.acts(x)
              ? picker.pick(policy, offset + mdp.firstPair()[x], offset + mdp.firstPair()[x + 1])
              : -1;
      if (pairs.size() == most || j < 0 || policy[j] == 0) {
        return new Episode(pairs.toArray(), x, false);
      }
      pairs.add(j - offset);
      if (!mdp.hasOutcomes(j - offset)) {
        return new Episode(pairs.toArray(), Mdp.END, false);
      }
      x =
          mdp.next()[
              picker.pick(
                  mdp.probability(),
                  mdp.firstOutcome()[j - offset],
                  mdp.firstOutcome()[j - offset + 1])];
      if (stops.test(pairs.size())) {
        break;
      }
    }
    return new Episode(pairs.toArray(), x, true);
  }

  private static boolean ends(Mdp mdp, int state, int step) {
    return state == Mdp.END
        || mdp.goals().get(state)
        || (mdp.horizon() > 0 && step == mdp.horizon());
  }

  private static Episode traced(Visit end, int from) {
    int[] pairs = new int[end.step - from];
    for (Visit visit = end; visit.before != null; visit = visit.before) {
      pairs[visit.step - from - 1] = visit.pair;
    }
    return new Episode(pairs, end.state, true);
  }
}
