package dev.tack.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.numeric.Vectors;
import org.junit.jupiter.api.Test;

class LookaheadTest {
  private static final double[] FORECAST = {0, 1, 0, 1};

  @Test
  void aForecastThatIsRightButForAShiftIsFollowedForEver() {
    assertThat(Lookahead.steps(FORECAST, new double[] {5, 6, 5, 6}, 1)).isInfinite();
  }

  @Test
  void aPoorOrFlatForecastLooksAheadByItsRoundsAlone() {
    assertThat(Lookahead.steps(FORECAST, new double[] {1, 0, 1, 0}, 64)).isEqualTo(16);
    assertThat(Lookahead.steps(FORECAST, new double[] {1, 0, 1, 0}, 1))
        .isEqualTo(Lookahead.LEAST_STEPS);
    assertThat(Lookahead.steps(new double[4], FORECAST, 64)).isEqualTo(16);
    assertThat(Lookahead.steps(FORECAST, new double[] {1e250, 0, -1e250, 0}, 64)).isEqualTo(16);
  }

  @Test
  void halvingTheErrorLooksSixteenTimesAsFarInAnyUnit() {
    double[] loss = {0.25, 1.25, -0.25, 0.75};
    for (double unit : new double[] {1e-200, 1, 1e200}) {
      assertThat(Lookahead.steps(Vectors.times(unit, FORECAST), Vectors.times(unit, loss), 64))
          .isCloseTo(16 * 16, within(1e-9));
    }
  }
}
