package dev.tack.learn.partial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KalmanFilterTest {
  /** The filter's model is a Gaussian process, so its posterior follows from one linear system. */
  @ParameterizedTest
  @CsvSource({"4,0.15", "16,0.9", "256,0.5", "Infinity,0"})
  void agreesWithConditioningOnAllSightingsAtOnce(double lasts, double share) {
    SplittableRandom random = new SplittableRandom(1);
    double[] times = random.ints(0, 200).distinct().limit(25).sorted().asDoubleStream().toArray();
    double[] costs = random.doubles(25, 2, 6).toArray();
    double usual = 3;
    double now = 203;
    KalmanFilter filter = new KalmanFilter(lasts, share);
    double[] state = new double[KalmanFilter.SIZE];
    filter.start(state, 0);
    for (int i = 0; i < times.length; i++) {
      filter.see(state, 0, costs[i], 0, 0);
      filter.age(state, 0, (i + 1 < times.length ? times[i + 1] : now) - times[i]);
    }

    DoubleBinaryOperator covariance = (s, t) -> 1 + share * Math.exp(-Math.abs(s - t) / lasts);
    RealMatrix among =
        MatrixUtils.createRealIdentityMatrix(25)
            .scalarMultiply(1 - share)
            .add(
                new Array2DRowRealMatrix(
                    Arrays.stream(times)
                        .mapToObj(
                            s ->
                                Arrays.stream(times)
                                    .map(t -> covariance.applyAsDouble(s, t))
                                    .toArray())
                        .toArray(double[][]::new)));
    RealVector withNow =
        new ArrayRealVector(
            Arrays.stream(times).map(t -> covariance.applyAsDouble(now, t)).toArray());
    RealVector gains = new LUDecomposition(among).getSolver().solve(withNow);
    assertThat(filter.mean(state, 0, usual))
        .isCloseTo(
            usual + gains.dotProduct(new ArrayRealVector(costs).mapSubtract(usual)), within(1e-10));
    assertThat(filter.spread(state, 0)).isCloseTo(2 - gains.dotProduct(withNow), within(1e-10));
  }
}
