package dev.tack.learn.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.learn.state.StateStore;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.LogisticDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockForecastsTest {
  private static final long MONDAY = 1_704_067_200L;
  private static final double[] WEEK = {10, 10, 10, 10, 40, 80, 20};

  /** A record of one signal, with a series for each member from step 0 on. */
  private static ClockRecord record(int seconds, double[]... series) {
    ClockRecord record =
        new ClockRecord(new StateStore(), seconds, 1, new BitSet(), 0, 1, series.length > 1);
    for (int i = 0; i < series.length; i++) {
      int member = series.length > 1 ? record.members.admit(List.of("m" + i))[0] : 0;
      for (int step = 0; step < series[i].length; step++) {
        record.read(member, 0, step, -1, series[i][step], false);
      }
      record.commit();
    }
    return record;
  }

  /** The scenarios' values in the present step, in order. */
  private static double[] scenarios(ClockRecord record, int seconds, int member, int now) {
    RecordView view = RecordView.of(record, Timeline.from(MONDAY, seconds, ZoneOffset.UTC), now);
    return new ClockForecasts(view, new Fits(() -> 1))
        .of(member, IntStream.generate(() -> 3).limit(40).toArray()).scenarios().signals().stream()
            .mapToDouble(one -> one[0])
            .sorted()
            .toArray();
  }

  private static double[] series(int steps, IntToDoubleFunction value) {
    return IntStream.range(0, steps).mapToDouble(value).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {3600, Timeline.DAY, 7 * Timeline.DAY})
  void nothingFromTheStepOnChangesItsScenarios(int seconds) {
    SplittableRandom random = new SplittableRandom(seconds);
    for (int now : new int[] {0, 1, 5, 30, 200, 500}) {
      double[] all =
          series(
              600,
              step ->
                  random.nextInt(10) == 0
                      ? Double.NaN
                      : random.nextInt(200) == 0 ? 1e9 : random.nextDouble(-1, 9));
      double[] seen = scenarios(record(seconds, all), seconds, 0, now);
      assertThat(seen)
          .isEqualTo(scenarios(record(seconds, Arrays.copyOf(all, now)), seconds, 0, now));
      assertThat(Arrays.stream(seen)).allMatch(Double::isFinite);
    }
  }

  @Test
  void anExactWeekIsForecastAfterDaysWithoutReadings() {
    ClockRecord record = record(Timeline.DAY, series(86, day -> WEEK[day % 7]));
    for (int now = 86; now < 93; now++) {
      assertThat(scenarios(record, Timeline.DAY, 0, now)[32])
          .isCloseTo(WEEK[now % 7], withinPercentage(5));
    }
  }

  @Test
  void theScenariosOfAnAutoregressionHaveItsMeanAndSpread() {
    Random random = new Random(3);
    double[] noise = new double[2000];
    Arrays.setAll(noise, step -> (step == 0 ? 0 : 0.8 * noise[step - 1]) + random.nextGaussian());
    IntToDoubleFunction usual = step -> 20 + 6 * Math.sin(step * Math.PI / 12);
    ClockRecord record =
        record(3600, series(2000, step -> usual.applyAsDouble(step) + noise[step]));
    double missed = 0;
    double spread = 0;
    for (int now = 1800; now < 2000; now += 5) {
      double[] drawn = scenarios(record, 3600, 0, now);
      missed +=
          Math.abs(StatUtils.mean(drawn) - usual.applyAsDouble(now) - 0.8 * noise[now - 1]) / 40;
      spread += Math.sqrt(StatUtils.variance(drawn)) / 40;
    }
    assertThat(missed).isLessThan(0.3);
    assertThat(spread).isBetween(0.85, 1.2);
  }

  @Test
  void slowAndFastSellersGetTheQuantilesOfTheirLaws() {
    double[] means = series(30, i -> new double[] {0.5, 8, 2000}[i % 3]);
    ClockRecord record =
        record(
            Timeline.DAY,
            IntStream.range(0, 30)
                .mapToObj(
                    i ->
                        Arrays.stream(
                                new PoissonDistribution(new Well19937c(i), means[i], 1e-12, 10_000)
                                    .sample(150))
                            .asDoubleStream()
                            .toArray())
                .toArray(double[][]::new));
    for (int kind = 0; kind < 3; kind++) {
      double quantile =
          IntStream.iterate(kind + 1, member -> member + 3)
              .limit(10)
              .mapToDouble(member -> scenarios(record, Timeline.DAY, member, 150)[32])
              .average()
              .orElseThrow();
      assertThat(quantile)
          .isCloseTo(
              new PoissonDistribution(means[kind]).inverseCumulativeProbability(0.81),
              within(0.4 * Math.sqrt(means[kind])));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-200, -3, 0, 2, 20})
  void whatLiesAboveABoundIsTheLogisticLawsTail(double bound) {
    LogisticDistribution law = new LogisticDistribution(1, 2 / (2 * Math.log(2)));
    double below = law.cumulativeProbability(bound);
    double mean =
        IntStream.range(0, 20_000)
            .mapToDouble(
                k -> law.inverseCumulativeProbability(below + (1 - below) * (k + 0.5) / 20_000))
            .average()
            .orElseThrow();
    assertThat(LowerBounds.mean(bound, 1, 2)).isCloseTo(mean, within(1e-3));
    double[] drawn = series(500, k -> LowerBounds.draw(bound, 1, 2, k));
    assertThat(StatUtils.min(drawn)).isGreaterThan(bound);
    assertThat(StatUtils.mean(drawn)).isCloseTo(mean, within(0.12));
  }
}
