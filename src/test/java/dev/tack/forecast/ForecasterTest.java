package dev.tack.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.sparse.Vectors;
import dev.tack.state.StateStore;
import dev.tack.strategy.Round;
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
    Round round = new Round(++rounds, Round.THIS_RELEASE);
    forecaster.prepare(round, features);
    return round;
  }

  private Forecaster after(int count, int size, IntToDoubleFunction entry) {
    Forecaster forecaster = new Forecaster(0, 0, new StateStore());
    while (rounds < count) {
      forecaster.learn(
          next(forecaster),
          IntStream.range(0, size).mapToDouble(entry).toArray(),
          new Shape(size, 1),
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
    assertThat(forecaster.helps(Method.SHARED)).isTrue();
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
  @ValueSource(doubles = {0, 0.9, 1})
  void findsNoSeasonAndDoesNotHelpWhereThereIsNothingToLearn(double memory) {
    double[] level = new double[30];
    Forecaster forecaster =
        after(1500, 30, e -> level[e] = memory * level[e] + random.nextGaussian());
    assertThat(forecaster.period()).isZero();
    assertThat(forecaster.helps(Method.SHARED) && memory != 0.9).isFalse();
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
      forecaster.learn(round, truth, new Shape(3, 1), false);
    }
  }

  @Test
  void staysFiniteOnUntidyValuesAndChangingForms() {
    Forecaster forecaster = new Forecaster(2, 3, new StateStore());
    double[] sizes = {0, 1e-300, 1, 1, 1, 1, -1e6, 1e250};
    while (rounds < 600) {
      Shape shape = new Shape(2, rounds / 150 % 2 == 0 ? 4 : 1);
      DoubleSupplier untidy = () -> sizes[random.nextInt(sizes.length)] * random.nextInt(3) / 2;
      Round round =
          next(
              forecaster,
              DoubleStream.generate(untidy)
                  .limit(List.of(0, 2, 8).get(random.nextInt(3)))
                  .toArray());
      for (Method method : rounds == 1 ? new Method[0] : Method.values()) {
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
