package dev.tack.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A small generated MDP with all that real ones have: dead ends, states that are never reached or
 * left for good, ties, free cycles and huge penalties. State 0 is the start.
 *
 * @param next by state and action, two equally likely successors
 * @param goal a state, or -1
 */
public record UntidyMdp(int[][][] next, int goal, int horizon, double discount) {
  private static final double[] PENALTIES = {1e9, 1e18, 1e200};

  public static UntidyMdp of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int states = random.nextInt(3, 7);
    int kind = random.nextInt(6);
    int goal = kind < 2 || (kind < 4 && random.nextBoolean()) ? states - 1 : -1;
    int[][][] next = new int[states][][];
    for (int x = 0; x < states; x++) {
      boolean bare = x == goal || (x > 0 && random.nextInt(8) == 0);
      next[x] = new int[bare ? 0 : random.nextInt(1, states < 5 ? 4 : 3)][];
      int least = kind == 0 ? Math.min(x + 1, states - 1) : 0;
      for (int a = 0; a < next[x].length; a++) {
        int first = random.nextInt(least, states);
        next[x][a] =
            new int[] {first, random.nextInt(3) == 0 ? random.nextInt(least, states) : first};
      }
    }
    return new UntidyMdp(next, goal, kind == 2 ? random.nextInt(1, 5) : 0, kind == 3 ? 0.875 : 1);
  }

  public int states() {
    return next.length;
  }

  public boolean continuing() {
    return goal < 0 && horizon == 0 && discount == 1;
  }

  /** Small whole numbers, by state and action, a quarter of them huge if so wanted. */
  public double[][] loss(SplittableRandom random, boolean penalties) {
    double penalty = PENALTIES[random.nextInt(PENALTIES.length)];
    return Arrays.stream(next)
        .map(
            actions ->
                Arrays.stream(actions)
                    .mapToDouble(
                        a -> penalties && random.nextInt(4) == 0 ? penalty : random.nextInt(4))
                    .toArray())
        .toArray(double[][]::new);
  }

  public static double[] flat(double[][] values) {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The body that registers it. */
  public Map<String, Object> request() {
    List<Object> rows = new ArrayList<>();
    for (int x = 0; x < states(); x++) {
      for (int a = 0; a < next[x].length; a++) {
        for (int y : next[x][a]) {
          rows.add(Map.of("state", x, "action", a, "next", y, "probability", 0.5));
        }
      }
    }
    Map<String, Object> body = new HashMap<>(Map.of("transitions", rows, "discount", discount));
    body.put("states", IntStream.range(0, states()).boxed().toList());
    body.put("goals", goal < 0 ? List.of() : List.of(goal));
    body.put("horizon", horizon > 0 ? horizon : null);
    return body;
  }
}
