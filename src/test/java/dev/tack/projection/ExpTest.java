package dev.tack.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ExpTest {
  @Test
  void isWithinTwoUnitsInTheLastPlace() {
    new SplittableRandom(1)
        .doubles(50_000, -700, 700)
        .flatMap(x -> DoubleStream.of(x, x / 1e3, x / 1e12))
        .forEach(
            x ->
                assertThat(Math.abs(Exp.of(x) - StrictMath.exp(x)))
                    .isLessThanOrEqualTo(2 * Math.ulp(StrictMath.exp(x))));
    assertThat(Exp.of(0)).isEqualTo(1);
  }

  @Test
  void theRoughLogarithmIsWithinItsBound() {
    new SplittableRandom(1)
        .doubles(1000, -400, 400)
        .forEach(x -> assertThat(Exp.roughLog(Math.exp(x))).isCloseTo(x, within(0.06)));
  }
}
