package dev.tack.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Tuning;
import dev.tack.mdp.Mdp;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperExperimentTest {
  /** The figures are an independent NumPy implementation's. The ring has no randomness. */
  @ParameterizedTest
  @CsvSource({
    "ssp-o-reps, 13370",
    "ada-o-reps, 11506",
    "codo-reps, 3114",
    "optimistic-codo-reps, 2204"
  })
  void reproducesTheRing(String algorithm, double expected) {
    PaperExperiment.Curve curve =
        new PaperExperiment("ssp", Tuning.EXPERIMENT, 10, 1000, 50, 1)
            .play(Algorithm.named(algorithm), 10, () -> {});
    assertThat(curve.expected()[999]).isCloseTo(expected, withinPercentage(2));
    assertThat(curve.sampledMean()[999])
        .isCloseTo(curve.expected()[999], within(2 * curve.sampledDeviation()[999]));
  }

  @Test
  void walksAgreeWithTheCarriedStateDistribution() {
    PaperExperiment.Curve curve =
        new PaperExperiment("infinite", Tuning.EXPERIMENT, 3, 200, 20, 1)
            .play(Algorithm.DO_REPS, 400, () -> {});
    assertThat(curve.sampledMean()[199])
        .isCloseTo(
            curve.expected()[199], within(4 * curve.sampledDeviation()[199] / Math.sqrt(400)));
  }

  @Test
  void theBatterySeesNegativePrices() {
    Mdp mdp = Battery.mdp();
    LossStream euros = Battery.euros(mdp, 1);
    assertThat(
            LongStream.range(150, 200)
                .mapToObj(euros::at)
                .anyMatch(
                    loss ->
                        IntStream.range(0, loss.length)
                            .anyMatch(j -> mdp.action(j).equals("buy") && loss[j] < 0)))
        .isTrue();
  }
}
