package dev.tack.round;

import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** Ways in which a round's signals may go, each step by step, with weights that sum to 1. */
public record Scenarios(List<double[]> signals, double[] weights) {
  public static Scenarios of(double[] signals) {
    return new Scenarios(List.of(signals), new double[] {1});
  }

  /**
   * Takes candidates, the newest first, whose weights fall by a factor of e within a span. Of too
   * many it takes an evenly spread few.
   */
  public static Scenarios fading(
      int count, IntFunction<double[]> candidate, double span, int most) {
    int[] ages =
        IntStream.range(0, Math.min(count, most))
            .map(k -> count <= most ? k : (int) ((long) k * count / most))
            .toArray();
    double[] weights = Arrays.stream(ages).mapToDouble(age -> FastMath.exp(-age / span)).toArray();
    return new Scenarios(
        Arrays.stream(ages).mapToObj(candidate).toList(),
        Vectors.over(weights, Vectors.sum(weights)));
  }

  /**
   * These scenarios with the known values laid over each. Those have NaN for the rest, or are
   * empty.
   */
  public Scenarios given(double[] known) {
    return known.length == 0
        ? this
        : Arrays.stream(known).noneMatch(Double::isNaN)
            ? of(known)
            : new Scenarios(
                signals.stream().map(one -> Vectors.withoutGaps(known, one)).toList(), weights);
  }

  public double[] mean() {
    return Vectors.mix(weights, signals.toArray(double[][]::new), signals.get(0).length);
  }
}
