package dev.tack.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.evaluation.Run;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.simulation.HardStream;
import dev.tack.support.Mdps;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HardStreamsTest {
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);

  static Stream<HardStream> streams() {
    return Stream.concat(
        HardStream.all(4).stream(),
        Stream.of(
            HardStream.rooms(5, 8),
            HardStream.rooms(12, 10),
            HardStream.accidents(100, 400, 5),
            HardStream.hours(3, 6),
            HardStream.hours(7, 7)));
  }

  @ParameterizedTest
  @MethodSource("streams")
  void autoKeepsUpWithTheBestPlanner(HardStream stream) {
    double best =
        Stream.of(Algorithm.GREEDY, Algorithm.FOLLOW_THE_LEADER, Algorithm.FADING_LEADER)
            .mapToDouble(algorithm -> stream.play(Settings.of(algorithm)))
            .min()
            .orElseThrow();
    assertThat(stream.play(AUTO))
        .as(stream.name())
        .isLessThan((stream.name().contains("accidents") ? 1.3 : 1.1) * best);
  }

  @Test
  void aPenaltyDoesNotKeepALoadFromSpreading() {
    assertThat(HardStream.congestion().play(AUTO) / 500).isBetween(2.0, 2.05);
  }

  @Test
  void oneRoundOfAShortestPathIsBounded() {
    // Round 101 takes at most 16 (F + 1) √101 steps.
    assertThat(HardStream.waiting().play(AUTO)).isLessThan(200 + 16 * 2 * Math.sqrt(101) + 10);
  }

  @Test
  void theUnitComesBackAfterAPenalty() {
    Run run = Run.start(new Polytope(Mdps.model("s a g; s b g; s c g")), AUTO);
    run.play(new double[] {0, 1, 1e12}, null);
    IntStream.range(0, 10).forEach(round -> run.play(new double[] {0, 1, 1}, null));
    assertThat(run.learner().parameters().get("lossUnit")).isBetween(1.0, 2.0);
  }

  @Test
  void theStationaryLossIsThatOfThePolicyThatIsPlayed() {
    Model model = Mdps.random(ModelKind.INFINITE_HORIZON, 6, 1, 3);
    Run run = Run.start(new Polytope(model), AUTO);
    for (int round = 1; round <= 40; round++) {
      double[] loss = Mdps.loss(model, round);
      double[] policy = run.learner().policy();
      double[] mass = model.mdp().start();
      for (int step = 0; step < 3000; step++) {
        double[] next = model.whole().advance(model.whole().flow(mass, policy));
        mass = Vectors.mix(new double[] {0.5, 0.5}, new double[][] {mass, next}, mass.length);
      }
      assertThat(run.play(loss, null).stationaryLoss())
          .isCloseTo(Vectors.dot(model.whole().flow(mass, policy), loss), within(1e-6));
    }
  }
}
