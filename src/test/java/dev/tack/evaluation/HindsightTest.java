package dev.tack.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.TabularPlayer;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.support.Mdps;
import java.util.List;
import org.junit.jupiter.api.Test;

class HindsightTest {
  @Test
  void scoresWindowsOfEveryLength() {
    List<double[]> losses =
        List.of(
            new double[] {0, 1},
            new double[] {3, 1},
            new double[] {0, 4},
            new double[] {2, 1},
            new double[] {5, 0});
    Hindsight hindsight = new Hindsight(Mdps.model("s a g; s b g"), losses, 5);
    assertThat(hindsight.bestPerWindow(Long.MAX_VALUE))
        .isEqualTo(new Benchmark(new Outcome(7, 7, 0), 0));
    assertThat(hindsight.bestPerWindow(2)).isEqualTo(new Benchmark(new Outcome(4, 4, 4), 4));
    assertThat(hindsight.bestPerWindow(1)).isEqualTo(new Benchmark(new Outcome(2, 2, 6), 6));
  }

  @Test
  void chargesTheWayToANewStationaryDistribution() {
    Model model = Mdps.model("x stay x; x move y; y stay y; y move x");
    double[] loss = {1, 5, 0, 1};
    Outcome best = new Hindsight(model, List.of(loss, loss, loss), 3).bestPerWindow(3).total();
    assertThat(best).isEqualTo(new Outcome(5, 0, 0));
  }

  @Test
  void refusesAPolicyThatRisksADeadEndOrLeavesAStateOut() {
    Hindsight hindsight =
        new Hindsight(Mdps.model("s risk pit; s on m; m a g; m b g"), List.of(new double[4]), 1);
    assertThatThrownBy(
            () -> hindsight.of(List.of(new Hindsight.Piece(1, new double[] {0.5, 0.5, 1, 0}))))
        .hasMessageContaining("'s'");
    assertThatThrownBy(
            () -> hindsight.of(List.of(new Hindsight.Piece(1, new double[] {0, 1, 0, 0}))))
        .hasMessageContaining("'m'");
  }

  @Test
  void givesNoBoundWhereTheFloorBreaksTheTheorem() {
    Polytope polytope =
        new Polytope(Mdps.model("s a m 0.999999999999; s a r 1e-12; s b m; r a g; m a g"));
    Settings settings = Settings.of(Algorithm.DO_REPS);
    RegretBound bound =
        RegretBound.of(
            polytope,
            settings,
            TabularPlayer.engine(polytope, settings).start().report(),
            new Benchmark(Outcome.ZERO, 0));
    assertThat(bound.value()).isNull();
    assertThat(bound.note()).contains("floor");
  }
}
