package dev.tack.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.RegretBound;
import dev.tack.learn.engine.Engine;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Scenario;
import dev.tack.simulation.Streams;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TheoryTest {
  private static final int ROUNDS = 20_000;

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void doRepsStaysUnderItsBoundWhileAFixedPolicyWouldNot(long seed) {
    Polytope polytope = new Polytope(Model.of(Worlds.paper(ModelKind.LOOP_FREE, 2)));
    double[] loss = Mdps.loss(polytope.model(), seed);
    LossStream flipping =
        round ->
            IntStream.range(0, loss.length)
                .mapToDouble(j -> (round <= ROUNDS / 2) == (loss[j] > loss[j ^ 1]) ? 1 : 0)
                .toArray();
    assertUnderBound(polytope, Settings.of(Algorithm.DO_REPS), flipping, ROUNDS / 2);
  }

  @Test
  void oRepsStaysUnderItsBoundAgainstTheBestFixedPolicy() {
    Polytope polytope = new Polytope(Model.of(Worlds.paper(ModelKind.LOOP_FREE, 3)));
    assertUnderBound(
        polytope,
        Settings.of(Algorithm.O_REPS),
        new Streams(polytope.model(), 1).noisy(ROUNDS),
        ROUNDS);
  }

  @Test
  void redoRepsStaysUnderItsBoundOnTrueLosses() {
    Polytope polytope =
        new Polytope(
            Mdps.model(
                "x a x 0.5; x a y 0.5; x b x 0.45; x b y 0.55; y a x 0.5; y a y 0.5; y b x 0.55; y"
                    + " b y 0.45"));
    assertUnderBound(
        polytope,
        Settings.of(Algorithm.REDO_REPS),
        round -> round <= ROUNDS / 2 ? new double[] {0, 1, 0, 1} : new double[] {1, 0, 1, 0},
        ROUNDS / 2);
  }

  /** The bound must also be one that a policy which never learns would break. */
  private static void assertUnderBound(
      Polytope polytope, Settings algorithm, LossStream stream, int window) {
    Settings settings = algorithm.withRounds(ROUNDS, Tuning.THEORY);
    List<double[]> losses = LongStream.rangeClosed(1, ROUNDS).mapToObj(stream::at).toList();
    Engine run = TabularPlayer.engine(polytope, settings).start();
    Hindsight hindsight = new Hindsight(polytope.model(), losses, ROUNDS);
    double idle =
        hindsight.of(List.of(new Hindsight.Piece(1, run.policy()))).total().expectedLoss();
    losses.forEach(loss -> run.close(loss, null));
    Benchmark best = hindsight.bestPerWindow(window);
    double bound = RegretBound.of(polytope, settings, run.report(), best).value();
    assertThat(run.total().expectedLoss() - best.total().expectedLoss())
        .isPositive()
        .isLessThan(bound);
    assertThat(idle - best.total().expectedLoss()).isGreaterThan(bound);
  }

  @Test
  void aPerfectHintLowersTheLoss() {
    Scenario grid = Scenario.of("loop-free", 4, 200, 1).get(1);
    Settings optimistic = Settings.of(Algorithm.OPTIMISTIC_DO_REPS).withRounds(200, Tuning.THEORY);
    assertThat(Vectors.sum(grid.play(optimistic, 200, grid.losses())))
        .isLessThan(0.8 * Vectors.sum(grid.play(grid.paper(), 200, null)));
    Scenario ring = Scenario.of("ssp", 3, 200, 1).get(1);
    Settings corrected =
        Settings.of(Algorithm.OPTIMISTIC_CODO_REPS).withRounds(200, Tuning.EXPERIMENT);
    assertThat(Vectors.sum(ring.play(corrected, 200, ring.losses())))
        .isLessThan(Vectors.sum(ring.play(corrected, 200, round -> new double[16])));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s a g; s b g; s c g", "s a s; s b s; s c s"})
  void withOneStateORepsIsHedge(String rows) {
    Model model = Mdps.model(rows);
    Learner learner =
        Learner.start(
            new Polytope(model), Settings.of(Algorithm.O_REPS).withRounds(100, Tuning.THEORY));
    double[] total = new double[3];
    for (int round = 1; round <= 100; round++) {
      learner.observe(Mdps.loss(model, round), null);
      Vectors.addScaled(total, 1, Mdps.loss(model, round));
      double[] hedge =
          Arrays.stream(total).map(sum -> Math.exp(-Math.sqrt(Math.log(3) / 100) * sum)).toArray();
      assertThat(learner.policy())
          .containsExactly(Vectors.over(hedge, Vectors.sum(hedge)), within(1e-8));
    }
  }
}
