package dev.tack.learn.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.round.Scenarios;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioPlannerTest {
  private static final double[] NONE = {};

  private static Formulas model(String source) {
    return FormulaModel.parse(source).formulas();
  }

  /** The least loss of any row of actions, by trying all. */
  private static double bruteForce(double level, double[] signals, int step, double[] beyond) {
    return step == 4
        ? beyond[(int) level]
        : IntStream.rangeClosed(0, 2)
            .filter(fill -> level + fill <= 4)
            .mapToDouble(
                fill ->
                    fill * signals[2 * step + 1]
                        + 9 * Math.max(0, signals[2 * step] - level - fill)
                        + bruteForce(
                            Math.max(0, level + fill - signals[2 * step]),
                            signals,
                            step + 1,
                            beyond))
            .min()
            .orElseThrow();
  }

  @Test
  void onOneScenarioItFindsTheBestRowOfActions() {
    Formulas tank =
        model(
            """
            {horizon: 4, signals: [use, price], state: {level: {from: 0, to: 4}}, action: {fill: {from: 0, to: 2}},
             allow: level + fill <= 4, next: {level: "max(0, level + fill - use)"}, loss: "fill * price + 9 * max(0, use - level - fill)"}\
            """);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 50; trial++) {
      double[] signals =
          IntStream.range(0, 8)
              .mapToDouble(i -> i % 2 == 0 ? random.nextInt(4) : random.nextDouble(-1, 8))
              .toArray();
      double[] beyond = random.doubles(5, 0, 5).toArray();
      ScenarioPlanner.Plan plan = new ScenarioPlanner(tank).plan(Scenarios.of(signals), beyond);
      Stepper stepper = new Stepper(tank, true);
      for (int level = 0; level <= 4; level++) {
        double best = bruteForce(level, signals, 0, beyond);
        Stepper.Walk walk =
            stepper.walk(
                stepper.following(plan.actionValues(), signals), new double[] {level}, signals);
        assertThat(plan.startValues()[level]).isCloseTo(best, within(1e-9));
        assertThat(walk.loss() + beyond[(int) walk.end()[0]]).isCloseTo(best, within(1e-9));
      }
    }
  }

  /** A newsvendor's best order is the quantile at shortage / (shortage + leftover). */
  @ParameterizedTest
  @CsvSource({"9,90", "1,50", "0.25,20"})
  void overScenariosItOrdersTheQuantile(double shortage, double order) {
    Formulas vendor =
        model(
            "{horizon: 1, signals: [d], action: {q: {from: 0, to: 100}}, loss: '"
                + shortage
                + " * max(d - q, 0) + max(q - d, 0)'}");
    Scenarios even = Scenarios.fading(101, k -> new double[] {k}, Double.POSITIVE_INFINITY, 101);
    assertThat(
            new Stepper(vendor, true)
                .following(
                    new ScenarioPlanner(vendor).plan(even, NONE).actionValues(), new double[1])
                .action(0, NONE))
        .containsExactly(order);
  }

  @Test
  void valuesThatAreLinearInEachVariableAreReadExactlyBetweenThePoints() {
    Formulas two =
        model(
            "{horizon: 1, signals: [a, b], state: {x: {from: 0, to: 4, by: 2}, y: {from: -1, to:"
                + " 1}}, action: {u: {from: 0, to: 0}}, next: {x: a, y: b}, endLoss: 3 * x - y + x"
                + " * y}");
    double[] values =
        new ScenarioPlanner(two).plan(Scenarios.of(new double[] {2.5, -0.25}), NONE).startValues();
    assertThat(values[0]).isCloseTo(7.5 + 0.25 - 0.625, within(1e-9));
  }
}
