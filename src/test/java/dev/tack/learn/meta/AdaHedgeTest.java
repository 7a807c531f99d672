package dev.tack.learn.meta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Without fading or boldness it is the algorithm of de Rooij, van Erven, Grünwald and Koolen
 * (2014).
 */
class AdaHedgeTest {
  private static final int EXPERTS = 5;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void followsTheDefinitionAndKeepsItsBound(boolean hostile) {
    AdaHedge hedge =
        new AdaHedge(
            Double.POSITIVE_INFINITY, 1, List.of("a", "b", "c", "d", "e"), new StateStore());
    SplittableRandom random = new SplittableRandom(1);
    double[] awake = new double[EXPERTS];
    double[] totals = new double[EXPERTS];
    double gap = 0;
    double lost = 0;
    int rounds = 2000;
    for (int round = 1; round <= rounds; round++) {
      double rate = Math.log(EXPERTS) / gap;
      double least = StatUtils.min(totals);
      double[] expected =
          Arrays.stream(totals)
              .map(total -> total == least ? 1 : Math.exp(-rate * (total - least)))
              .toArray();
      double[] weights = hedge.weights(awake);
      assertThat(weights)
          .containsExactly(Vectors.over(expected, Vectors.sum(expected)), within(1e-9));

      double[] losses =
          IntStream.range(0, EXPERTS)
              .mapToDouble(
                  i -> hostile && i == Vectors.argMax(weights) ? 1 : random.nextDouble(0.8))
              .toArray();
      double mixLoss =
          gap == 0
              ? StatUtils.min(losses)
              : -Math.log(
                      Vectors.dot(
                          weights,
                          Arrays.stream(losses).map(loss -> Math.exp(-rate * loss)).toArray()))
                  / rate;
      gap += Vectors.dot(weights, losses) - mixLoss;
      lost += Vectors.dot(weights, losses);
      Vectors.addScaled(totals, 1, losses);
      hedge.update(awake, weights, losses);
    }
    assertThat(lost - StatUtils.min(totals))
        .isLessThan(Math.sqrt(rounds * Math.log(EXPERTS)) + 4 / 3.0 * Math.log(EXPERTS) + 2);
  }
}
