package dev.tack.backtest;

import dev.tack.mdp.Mdp;
import dev.tack.numeric.Vectors;
import dev.tack.problem.RoundProblem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A policy's likeliest actions, for an even selection of states and steps.
 *
 * @param cells for each of those states, and each of those steps, an index into the actions; -1 for
 *     none
 */
public record PolicyMap(List<String> states, int[] steps, List<String> actions, int[][] cells) {
  private static final int MOST_STATES = 25;
  private static final int MOST_STEPS = 48;

  /**
   * With several state variables it goes along the first, with the others as in the likeliest
   * start.
   */
  static PolicyMap of(RoundProblem problem, double[] policy, double[] start) {
    Mdp mdp = problem.mdp();
    int stride = problem.naming().stride();
    int[] acting =
        IntStream.iterate(Vectors.argMax(start) % stride, x -> x < start.length, x -> x + stride)
            .filter(mdp::acts)
            .toArray();
    int[] states = evenly(acting.length, MOST_STATES).map(i -> acting[i]).toArray();
    int[] steps = evenly(mdp.steps(), MOST_STEPS).toArray();
    int[][] chosen =
        Arrays.stream(states)
            .mapToObj(
                x -> Arrays.stream(steps).map(step -> likeliest(mdp, policy, x, step)).toArray())
            .toArray(int[][]::new);
    int[] used =
        Arrays.stream(chosen)
            .flatMapToInt(Arrays::stream)
            .filter(action -> action >= 0)
            .distinct()
            .sorted()
            .toArray();
    return new PolicyMap(
        Arrays.stream(states).mapToObj(mdp.states()::get).toList(),
        steps,
        Arrays.stream(used).mapToObj(mdp.actions()::get).toList(),
        Arrays.stream(chosen)
            .map(
                row ->
                    Arrays.stream(row).map(action -> Arrays.binarySearch(used, action)).toArray())
            .toArray(int[][]::new));
  }

  private static IntStream evenly(int count, int most) {
    return IntStream.range(0, Math.min(count, most))
        .map(i -> count <= most ? i : (int) ((long) i * (count - 1) / (most - 1)));
  }

  private static int likeliest(Mdp mdp, double[] policy, int state, int step) {
    int first = mdp.firstPair()[state];
    double[] own =
        Arrays.copyOfRange(
            policy, step * mdp.pairs() + first, step * mdp.pairs() + mdp.firstPair()[state + 1]);
    return Vectors.maxAbs(own) == 0 ? -1 : mdp.pairAction()[first + Vectors.argMax(own)];
  }
}
