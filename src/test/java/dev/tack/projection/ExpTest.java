package dev.tack.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ExpTest {
  @Test
  void isWithinTwoUnitsInTheLastPlace() {
    double[] x =
        new SplittableRandom(1)
            .doubles(50_000, -700, 700)
            .flatMap(value -> DoubleStream.of(value, value / 1e3, value / 1e12))
            .toArray();
    x[0] = 0;
    double[] result = new double[x.length];
    Exp.of(x, result);
    for (int j = 0; j < x.length; j++) {
      assertThat(Math.abs(result[j] - StrictMath.exp(x[j])))
          .isLessThanOrEqualTo(2 * Math.ulp(StrictMath.exp(x[j])));
    }
    assertThat(result[0]).isEqualTo(1);
  }

  @Test
  void theRoughLogarithmIsWithinItsBound() {
    new SplittableRandom(1)
        .doubles(1000, -400, 400)
        .forEach(x -> assertThat(Exp.roughLog(Math.exp(x))).isCloseTo(x, within(0.06)));
  }
}
