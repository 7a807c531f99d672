package dev.tack.learn.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import dev.tack.round.Round;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForecasterTest {
  private final SplittableRandom random = new SplittableRandom(1);
  private long rounds;

  private Round next(Forecaster forecaster, double... features) {
    Round round = new Round(++rounds);
    forecaster.prepare(round, features);
    return round;
  }

  private Forecaster after(int count, int size, IntToDoubleFunction entry) {
    Forecaster forecaster = new Forecaster(0, 0, new StateStore());
    while (rounds < count) {
      forecaster.learn(
          next(forecaster),
          IntStream.range(0, size).mapToDouble(entry).toArray(),
          new SeriesShape(size, 1),
          false);
    }
    return forecaster;
  }

  @ParameterizedTest
  @CsvSource({"2,2", "7,3", "7,500", "11,20", "24,4", "168,10", "288,30"})
  void findsASeasonOfAnyShape(int period, int size) {
    double[] pattern = random.doubles((long) period * size).toArray();
    Forecaster forecaster =
        after(
            200 + 4 * period,
            size,
            e -> pattern[(int) (rounds % period) * size + e] + 0.2 * random.nextGaussian());
    assertThat(forecaster.period()).isEqualTo(period);
    assertThat(forecaster.helps(ForecastMethod.SHARED)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 24, 96, 288})
  void findsASmoothSeason(int period) {
    assertThat(
            after(
                    200 + 4 * period,
                    5,
                    e -> Math.sin(2 * Math.PI * rounds / period + e) + 0.2 * random.nextGaussian())
                .period())
        .isEqualTo(period);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 1})
  void findsNoSeasonAndHelpsOnlyWhereNoMeanIsBest(double memory) {
    double[] level = new double[30];
    Forecaster forecaster =
        after(1500, 30, e -> level[e] = memory * level[e] + random.nextGaussian());
    assertThat(forecaster.period()).isZero();
    // At 0.5 the best forecast errs by 1, and the best of the means by about 1.15 in the square. At
    // 0 and 1 a mean is best.
    assertThat(forecaster.helps(ForecastMethod.SHARED)).isEqualTo(memory == 0.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void learnsOppositeEffectsOfAFeatureWithGaps(double unit) {
    Forecaster forecaster = new Forecaster(1, 0, new StateStore());
    while (rounds < 1500) {
      double wind = random.nextDouble();
      Round round = next(forecaster, rounds % 50 == 7 ? Double.NaN : wind);
      double[] truth = {unit * (5 + 2 * wind), unit * (5 - 3 * wind), unit};
      if (rounds > 1490) {
        assertThat(forecaster.forecast(forecaster.best(), round))
            .containsExactly(truth, within(0.2 * unit));
      }
      forecaster.learn(round, truth, new SeriesShape(3, 1), false);
    }
  }

  @Test
  void comesCloseToTheBestForecastOfAnAutoregression() {
    double[] level = new double[30];
    Forecaster forecaster = after(1500, 30, e -> level[e] = 0.9 * level[e] + random.nextGaussian());
    double[] forecast = forecaster.forecast(ForecastMethod.SHARED, next(forecaster));
    // The last value alone is off by a tenth of itself.
    assertThat(Vectors.distance(forecast, Vectors.times(0.9, level)))
        .isLessThan(0.08 * Vectors.distance(level, new double[30]));
  }

  @Test
  void staysFiniteOnUntidyValuesAndChangingForms() {
    Forecaster forecaster = new Forecaster(2, 3, new StateStore());
    double[] sizes = {0, 1e-300, 1, 1, 1, 1, -1e6, 1e250};
    while (rounds < 600) {
      SeriesShape shape = new SeriesShape(2, rounds / 150 % 2 == 0 ? 4 : 1);
      DoubleSupplier untidy = () -> sizes[random.nextInt(sizes.length)] * random.nextInt(3) / 2;
      Round round =
          next(
              forecaster,
              DoubleStream.generate(untidy)
                  .limit(List.of(0, 2, 8).get(random.nextInt(3)))
                  .toArray());
      for (ForecastMethod method : rounds == 1 ? new ForecastMethod[0] : ForecastMethod.values()) {
        assertThat(Vectors.sum(forecaster.forecast(method, round))).isFinite();
      }
      forecaster.learn(
          round, DoubleStream.generate(untidy).limit(shape.size()).toArray(), shape, true);
    }
  }

  @Test
  void theNormalEquationsAgreeWithLeastSquaresByQr() {
    NormalEquations equations = new NormalEquations(3, 1);
    double[] sums = new double[equations.size()];
    double[][] x = new double[20][];
    double[] y = random.doubles(20).toArray();
    for (int i = 0; i < 20; i++) {
      x[i] = random.doubles(3).toArray();
      equations.add(sums, 0, x[i], 0, y, i, 2);
    }
    double[] expected =
        new QRDecomposition(new Array2DRowRealMatrix(x))
            .getSolver()
            .solve(new ArrayRealVector(y))
            .toArray();
    assertThat(equations.solve(sums, 0, new double[3], new double[3]))
        .containsExactly(expected, within(1e-7));
  }
}
