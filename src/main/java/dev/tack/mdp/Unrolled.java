package dev.tack.mdp;

import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A declared MDP with its goals, discount and horizon worked into the transitions. Without a
 * horizon its states are the declared ones; with one, they are the reachable (step, state) pairs.
 *
 * @param declaredState the declared state behind each state
 */
record Unrolled(Dynamics dynamics, int[] declaredState) {
  static Unrolled of(Mdp mdp, SizeLimits limits) {
    if (mdp.horizon() > 0) {
      return overHorizon(mdp, limits);
    }
    Dynamics.Builder builder = new Dynamics.Builder();
    double[] start = mdp.start().clone();
    for (int x = 0; x < start.length; x++) {
      if (mdp.goals().get(x)) {
        start[x] = 0;
      }
      addState(builder, mdp, x, 0, mdp.discount(), y -> y);
    }
    return new Unrolled(builder.build(start), IntStream.range(0, start.length).toArray());
  }

  private static Unrolled overHorizon(Mdp mdp, SizeLimits limits) {
    if ((long) mdp.horizon() * mdp.pairs() > limits.unrolled()) {
      throw new LimitException(
          "horizon " + mdp.horizon() + " times " + mdp.pairs() + " pairs is too many",
          limits.unrolled(),
          "unrolled");
    }
    Dynamics.Builder builder = new Dynamics.Builder();
    IntList declared = new IntList();
    DoubleList start = new DoubleList();
    for (int x = 0; x < mdp.states().size(); x++) {
      if (mdp.start()[x] > 0 && !mdp.goals().get(x)) {
        declared.add(x);
        start.add(mdp.start()[x]);
      }
    }
    int[] latestCopy = new int[mdp.states().size()];
    int from = 0;
    for (int step = 0; from < declared.size(); step++) {
      int to = declared.size();
      IntUnaryOperator nextCopy =
          y -> {
            if (latestCopy[y] < to) {
              latestCopy[y] = declared.size();
              declared.add(y);
            }
            return latestCopy[y];
          };
      double survival = step + 1 == mdp.horizon() ? 0 : mdp.discount();
      for (int copy = from; copy < to; copy++) {
        addState(builder, mdp, declared.get(copy), step, survival, nextCopy);
        if (builder.transitions() > limits.unrolled()) {
          throw new LimitException(
              "horizon " + mdp.horizon() + " repeats the transitions too often",
              limits.unrolled(),
              "unrolled");
        }
      }
      from = to;
    }
    return new Unrolled(
        builder.build(Arrays.copyOf(start.toArray(), declared.size())), declared.toArray());
  }

  private static void addState(
      Dynamics.Builder builder,
      Mdp mdp,
      int state,
      int step,
      double survival,
      IntUnaryOperator target) {
    for (int j = mdp.firstPair()[state]; mdp.acts(state) && j < mdp.firstPair()[state + 1]; j++) {
      builder.pair(step * mdp.pairs() + j);
      builder.outcome(Mdp.END, 1 - survival);
      for (int e = mdp.firstOutcome()[j]; survival > 0 && e < mdp.firstOutcome()[j + 1]; e++) {
        int y = mdp.next()[e];
        boolean ends = y == Mdp.END || mdp.goals().get(y);
        builder.outcome(ends ? Mdp.END : target.applyAsInt(y), survival * mdp.probability()[e]);
      }
    }
    builder.endState();
  }
}
