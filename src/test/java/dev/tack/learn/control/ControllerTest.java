package dev.tack.learn.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.formula.FormulaModel;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerTest {
  private static Controller controller(String source) {
    return Controller.of(FormulaModel.parse(source).formulas());
  }

  /** Takes each scenario's signal in each step. */
  private static double action(Controller controller, List<double[]> paths, double... state) {
    int width = controller.model().width;
    List<double[]> signals =
        paths.stream()
            .map(
                path ->
                    IntStream.range(0, path.length * width)
                        .mapToDouble(at -> at % width == 0 ? path[at / width] : 1)
                        .toArray())
            .toList();
    Scenarios scenarios = new Scenarios(signals, Vectors.filled(paths.size(), 1.0 / paths.size()));
    return controller.prepare(scenarios, scenarios.mean()).apply(state).action()[0];
  }

  /** A newsvendor's best order is the quantile at shortage / (shortage + leftover). */
  @ParameterizedTest
  @CsvSource({
    "'from: 0', 1, 90",
    "'from: 0', 20000, 1800000",
    "'from: 0, by: 6', 1, 90",
    "'from: 0, to: 100', 1, 90"
  })
  void aVendorOfAnySizeOrdersTheQuantile(String order, double size, double best) {
    Controller vendor =
        controller(
            "{every: 1d, ahead: 1d, signals: [d], action: {q: {"
                + order
                + "}}, loss: '9 * max(d - q, 0) + max(q - d, 0)'}");
    assertThat(
            action(
                vendor,
                IntStream.rangeClosed(0, 100).mapToObj(k -> new double[] {size * k}).toList()))
        .isEqualTo(best);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "12, 20", "27, 27"})
  void anOrderIsNoneOrAtLeastTheLeast(double demand, double best) {
    Controller vendor =
        controller(
            "{every: 1d, signals: [d], action: {q: {from: 0}}, allow: q == 0 or q >= 20, loss: '2 *"
                + " max(d - q, 0) + max(q - d, 0)'}");
    assertThat(action(vendor, List.<double[]>of(new double[] {demand}))).isEqualTo(best);
  }

  private static double lost(List<double[]> paths, double stock, int... orders) {
    double lost = 0;
    for (double[] path : paths) {
      double held = stock;
      for (int step = 0; step < path.length; step++) {
        lost += Math.max(held - path[step], 0) + 5 * Math.max(path[step] - held, 0);
        held = Math.max(held - path[step], 0) + (step < orders.length ? orders[step] : 0);
      }
    }
    return lost;
  }

  @Test
  void withoutAGridTheFirstOrderBeginsARowAsGoodAsAny() {
    Controller shop =
        controller(
            "{every: 1d, ahead: 4d, signals: [d], state: {s: {from: 0}}, action: {q: {from: 0}},"
                + " next: {s: 'max(s - d, 0) + q'}, loss: 'max(s - d, 0) + 5 * max(d - s, 0)'}");
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20; trial++) {
      List<double[]> paths =
          Stream.generate(() -> random.doubles(4, 0, 8).toArray()).limit(20).toList();
      double stock = random.nextDouble(12);
      double[] best =
          IntStream.range(0, 12)
              .mapToDouble(
                  first ->
                      IntStream.range(0, 144)
                          .mapToDouble(rest -> lost(paths, stock, first, rest / 12, rest % 12))
                          .min()
                          .orElseThrow())
              .toArray();
      assertThat(best[(int) action(shop, paths, stock)]).isLessThan(1.005 * StatUtils.min(best));
    }
  }

  /** With no costs but the price, a store is best filled exactly when the next price is higher. */
  @Test
  void onAGridAStoreFillsBeforeEachRise() {
    Controller store =
        controller(
            "{every: 1h, ahead: 6h, signals: [p], state: {s: {from: 0, to: 4}}, action: {keep:"
                + " {from: 0, to: 4}}, next: {s: keep}, loss: (keep - s) * p}");
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 50; trial++) {
      double[] prices = random.doubles(6, -1, 5).toArray();
      assertThat(action(store, List.<double[]>of(prices), random.nextDouble(4)))
          .isEqualTo(prices[1] > prices[0] ? 4 : 0);
    }
  }

  @Test
  void aLossThatFallsForEverIsReported() {
    assertThatThrownBy(
            () ->
                action(
                    controller("{every: 1d, signals: [d], action: {q: {from: 0}}, loss: d - q}"),
                    List.<double[]>of(new double[] {1})))
        .isInstanceOf(NotConvergedException.class)
        .hasMessageContaining("upper bound");
  }
}
