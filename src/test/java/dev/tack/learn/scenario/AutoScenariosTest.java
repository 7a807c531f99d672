package dev.tack.learn.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class AutoScenariosTest {
  private static final double[] NONE = {};
  private final AutoScenarios source =
      new AutoScenarios(new SeriesShape(1, 1), 0, 0, new StateStore());

  private Scenarios offered(String expert, int round, double... hint) {
    return source
        .scenarios(new Round(round), hint, NONE, 1000)
        .get(source.experts().stream().map(Report.Member::id).toList().indexOf(expert));
  }

  private void play(int rounds, IntToDoubleFunction signal, IntFunction<double[]> hint) {
    for (int round = 1; round <= rounds; round++) {
      offered("hint", round, hint.apply(round));
      source.learn(new Round(round), new double[] {signal.applyAsDouble(round)});
    }
  }

  @Test
  void recentRoundsFadeAndAPhaseTakesItsOwn() {
    play(30, round -> round, round -> NONE);
    Scenarios recent = offered("recent/8", 31);
    for (int age = 0; age < 8; age++) {
      assertThat(recent.signals().get(age)).containsExactly(30 - age);
      assertThat(recent.weights()[age])
          .isCloseTo(Math.exp(-age / 8.0) * Math.expm1(-1 / 8.0) / Math.expm1(-1), within(1e-12));
    }
    assertThat(offered("phase", 31).signals().stream().map(one -> one[0]))
        .containsExactly(24.0, 17.0, 10.0, 3.0);
  }

  @Test
  void aHintThatIsAlwaysTooLowIsCorrected() {
    play(20, round -> 13, round -> new double[] {10});
    assertThat(offered("hint", 21, 10).mean()[0]).isCloseTo(13, within(1e-12));
    assertThat(source.trustsHint()).isFalse();
  }

  @Test
  void theForecastsScenariosHaveTheQuantilesOfTheNoise() {
    SplittableRandom random = new SplittableRandom(1);
    play(250, round -> 100 + (round % 7 == 0 ? 50 : 0) + random.nextDouble(-10, 10), round -> NONE);
    double[] drawn =
        offered("forecast", 251).signals().stream().mapToDouble(one -> one[0]).toArray();
    assertThat(StatUtils.percentile(drawn, 10)).isCloseTo(92, within(4.0));
    assertThat(StatUtils.percentile(drawn, 90)).isCloseTo(108, within(4.0));
  }
}
