package dev.tack.learn.partial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.learn.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.TabularPlayer;
import dev.tack.learner.Tuning;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.problem.TabularProblem;
import dev.tack.problem.Trial;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Scenario;
import dev.tack.simulation.Streams;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartialFeedbackTest {
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);
  private static final Settings PARTIAL = AUTO.withPartialFeedback();

  private static double walked(
      Model model, Settings settings, int rounds, int delay, LossStream losses) {
    return Vectors.sum(
        new Trial(new TabularProblem(model), settings)
            .walking(3)
            .late(delay)
            .run(rounds, losses::at, null));
  }

  @ParameterizedTest
  @EnumSource(ModelKind.class)
  void autoBeatsPlannersThatNeverExplore(ModelKind kind) {
    Model model = Model.of(Worlds.paper(kind, 4));
    LossStream losses =
        new Streams(model, 1).noisy(kind == ModelKind.INFINITE_HORIZON ? 3000 : 300);
    int rounds = kind == ModelKind.INFINITE_HORIZON ? 9000 : 900;
    double best =
        Stream.of(Algorithm.GREEDY, Algorithm.FOLLOW_THE_LEADER)
            .mapToDouble(
                algorithm ->
                    walked(model, Settings.of(algorithm).withPartialFeedback(), rounds, 0, losses))
            .min()
            .orElseThrow();
    assertThat(walked(model, PARTIAL, rounds, 0, losses)).isLessThan(best);
    assertThat(walked(model, PARTIAL, rounds, 5, losses)).isLessThan(1.1 * best);
  }

  @Test
  void explorationDoesNotWanderOnASlipperyRing() {
    Model model = Model.of(Worlds.paper(ModelKind.SSP, 10));
    // No step costs more than 1, and the short way takes F steps.
    assertThat(walked(model, PARTIAL, 900, 0, new Streams(model, 1).noisy(300)) / 900)
        .isLessThan(model.hittingTime());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void findsTheCheapestOfSteadyRoutesBesideAPenalty(double unit) {
    double[] loss = Vectors.times(unit, new double[] {5, 7, 1e9, 6, 3});
    double[] lost =
        new Trial(new TabularProblem(Mdps.model("s a g; s b g; s c g; s d g; s e g")), PARTIAL)
            .walking(1)
            .run(300, round -> loss, null);
    // Once to see it, and once to see that it was no fluke.
    assertThat(Arrays.stream(lost).filter(one -> one > 1e8 * unit).count()).isLessThan(3);
    assertThat(StatUtils.mean(lost, 200, 100) / unit).isLessThan(3.3);
  }

  @ParameterizedTest
  @CsvSource({"0,1.02", "0.2,1.1"})
  void aTableWithFewHolesDoesAboutAsWellAsAFullSession(double holes, double margin) {
    for (Scenario scenario : Scenario.of("loop-free", 4, 600, 1).subList(1, 4)) {
      Engine engine = TabularPlayer.engine(scenario.polytope(), PARTIAL).start();
      SplittableRandom random = new SplittableRandom(1);
      double lost = 0;
      for (int round = 1; round <= 600; round++) {
        double[] loss = scenario.losses().at(round);
        lost +=
            Vectors.dot(TabularPlayer.occupancy(engine), scenario.polytope().model().toLive(loss));
        engine.close(
            Arrays.stream(loss)
                .map(one -> random.nextDouble() < holes ? Double.NaN : one)
                .toArray(),
            null);
      }
      assertThat(lost)
          .as(scenario.stream())
          .isLessThan(margin * Vectors.sum(scenario.play(AUTO, 600, null)));
    }
  }

  @Test
  void aBatteryThatSeesOnlyItsOwnTradesLearnsTheDay() {
    MdpBuilder rows =
        Mdp.builder()
            .horizon(6)
            .transition("0", "hold", "0", 1)
            .transition("0", "buy", "1", 1)
            .per("price", 1);
    Model model =
        Model.of(
            rows.transition("1", "hold", "1", 1)
                .transition("1", "sell", "0", 1)
                .per("price", -0.9)
                .build());
    double[] usual = {30, 20, 28, 35, 60, 40};

    SplittableRandom random = new SplittableRandom(1);
    double[] lost =
        new Trial(new TabularProblem(model), PARTIAL)
            .walking(1)
            .run(
                300,
                day ->
                    new Costs.Signals(
                        Arrays.stream(usual).map(p -> p + 2 * random.nextGaussian()).toArray()),
                day -> null,
                day -> Input.Context.of(day, null, null));
    assertThat(StatUtils.mean(lost, 200, 100)).isLessThan(0.9 * (20 - 0.9 * 60));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oRepsKeepsItsBoundAgainstHostileLosses(boolean reacts) {
    Model model = Mdps.model("s a x; s b y; x a g; x b g; y a g; y b g");
    int rounds = 8000;
    Settings settings =
        Settings.of(Algorithm.O_REPS).withRounds(rounds, Tuning.THEORY).withPartialFeedback();
    Trial trial = new Trial(new TabularProblem(model), settings).walking(5);
    double[] sum = new double[6];
    double lost = 0;
    for (int round = 0; round < rounds; round++) {
      // One way is good throughout. The rest bait it first, or punish what it likes.
      double[] liked = trial.engine().policy();
      boolean early = round < rounds / 8;
      double[] loss =
          IntStream.range(0, 6)
              .mapToDouble(
                  j -> j == 1 || j == 5 ? 0.1 : (reacts ? liked[j] > 0.05 : !early) ? 1 : 0)
              .toArray();
      lost += trial.run(1, same -> loss, null)[0];
      Vectors.addScaled(sum, 1, loss);
    }
    double bound = 2 * Math.sqrt(2 * Math.log(3) * 6 * rounds);
    assertThat(lost - model.plan(sum).expectedLoss()).isLessThan(bound);
    assertThat(
            Vectors.dot(model.planner().occupancy(model.live().uniformPolicy()), model.toLive(sum))
                - model.plan(sum).expectedLoss())
        .isGreaterThan(3 * bound);
  }
}
