package dev.tack.mdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.support.Mdps;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans stay right where losses lie hundreds of orders of magnitude apart. */
class PenaltyTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e12, 1e18, 1e100, 1e250})
  void gridsAgreeWithShortestPaths(double penalty) {
    int side = 12;
    MdpBuilder builder = Mdp.builder();
    for (int x = 0; x < side * side - 1; x++) {
      for (int y :
          new int[] {
            x % side > 0 ? x - 1 : -1, (x + 1) % side > 0 ? x + 1 : -1, x - side, x + side
          }) {
        if (y >= 0 && y < side * side) {
          builder.transition("" + x, "to" + y, "" + y, 1);
        }
      }
    }
    Model model = Model.of(builder.goal("" + (side * side - 1)).build());
    Mdp mdp = model.mdp();
    for (int seed = 0; seed < 40; seed++) {
      double unit = seed % 4 == 0 ? 1e-100 : 1;
      double[] loss =
          Arrays.stream(Mdps.loss(model, seed))
              .map(u -> u < 0.25 ? penalty : unit * Math.floor(20 * u - 5))
              .toArray();
      double[] distance = Vectors.filled(side * side, Double.POSITIVE_INFINITY);
      distance[side * side - 1] = 0;
      for (int sweep = 0; sweep < side * side; sweep++) {
        for (int j = 0; j < loss.length; j++) {
          distance[mdp.state(j)] =
              Math.min(distance[mdp.state(j)], loss[j] + distance[mdp.next()[j]]);
        }
      }
      assertThat(model.plan(loss).expectedLoss())
          .as("seed %d", seed)
          .isCloseTo(distance[0], within(1e-11 * distance[0]));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e18, 1e200})
  void findsABetterCycleBehindAPenalty(double penalty) {
    Model model = Mdps.model("a stay a; a door b; b door a; b on c; c door a; c on b");
    assertThat(model.plan(new double[] {2, penalty, penalty, 1, penalty, 1}).expectedLoss())
        .isEqualTo(1);
  }

  @Test
  void iterationKeepsSmallValuesBesideHugeOnes() {
    Model model =
        Mdps.model(
            "s a x 0.5; s a t 0.5; t a t 0.5; t a s 0.25; t a x 0.25; x a y; y a x 0.5; y a g 0.5");
    Chain chain = new IterativeChain(model.live());
    chain.prepare(model.live().uniformPolicy(), Chain.NO_ANCHOR);
    double[] values = chain.values(new double[] {1, 0, 1e-200, 2e-200});
    assertThat(values[0]).isCloseTo(4 / 3.0, withinPercentage(1e-8));
    assertThat(values[2]).isCloseTo(6e-200, withinPercentage(1e-8));
  }

  @Test
  void aTransientStateTakesTheCheapestWayIn() {
    Model model = Mdps.model("s near x; s far y; x on y; y stay y");
    assertThat(model.plan(new double[] {1, 5, 9, 2}).policy()).containsExactly(0, 1, 1, 1);
    assertThat(model.plan(new double[] {1, 5, 3, 2}).policy()).containsExactly(1, 0, 1, 1);
  }

  /** Free cycles once led the sweeps in a circle, and planning stopped short. */
  @Test
  void noActionImprovesOnAPlanForLossesOfZeroAndOne() {
    MdpBuilder builder = Mdp.builder();
    int[][] moves = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    for (int row = 0; row < 200; row++) {
      int[] move = moves[(row / 2 + row % 2) % 4];
      int x = row / 40;
      int y = row / 8 % 5;
      String next =
          Math.max(0, Math.min(4, x + move[0])) + "-" + Math.max(0, Math.min(4, y + move[1]));
      builder.transition(x + "-" + y, "a" + row / 2 % 4, next, row % 2 == 0 ? 0.9 : 1 - 0.9);
    }
    Model model = Model.of(builder.goal("4-4").build());
    Dynamics live = model.live();
    Random random = new Random(1);
    Plan plan = model.planner().fast();
    for (int round = 0; round < 1000; round++) {
      double[] loss = model.toLive(random.doubles(100).map(Math::rint).toArray());
      plan = model.planner().plan(loss, plan);
      double[] value = model.planner().values(plan, loss);
      for (int j = 0; j < loss.length; j++) {
        double own = value[live.state(j)];
        assertThat(loss[j] + live.stay()[j] * own + live.onward(j, value))
            .isGreaterThan(own - 1e-9);
      }
    }
  }
}
