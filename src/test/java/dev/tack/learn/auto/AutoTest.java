package dev.tack.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.evaluation.Run;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Expert;
import dev.tack.learner.Learner;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.round.Conditions;
import dev.tack.round.Round;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Scenario;
import dev.tack.support.Mdps;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);

  @ParameterizedTest
  @EnumSource(ModelKind.class)
  void scalingTheLossesChangesNoPolicy(ModelKind kind) {
    Polytope polytope = new Polytope(Mdps.random(kind, 10, 1, 4));
    List<Learner> learners = Stream.generate(() -> Learner.start(polytope, AUTO)).limit(3).toList();
    double[] factors = {1, 1024, 0x1p-600};
    for (int round = 1; round <= 80; round++) {
      double[] loss =
          Vectors.times(round < 3 ? 0 : round == 40 ? 50 : 1, Mdps.loss(polytope.model(), round));
      for (int i = 0; i < factors.length; i++) {
        learners
            .get(i)
            .observe(
                Vectors.times(factors[i], loss),
                round % 3 == 0 ? Vectors.times(factors[i], loss) : null);
        assertThat(learners.get(i).policy()).isEqualTo(learners.get(0).policy());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"loop-free", "ssp", "infinite"})
  void beatsEveryRivalWhenTheRegimeChanges(String world) {
    Scenario changing = Scenario.of(world, 10, 1000, 21).get(5);
    double own = Vectors.sum(changing.play(AUTO, 1000, null));
    Stream<Settings> planners =
        Stream.of(1, 4, 16, 64, 256, Integer.MAX_VALUE)
            .map(Settings.of(Algorithm.FADING_LEADER)::withMemory);
    Stream.concat(planners, Stream.of(changing.paper()))
        .forEach(
            rival ->
                assertThat(own)
                    .as("%s", rival)
                    .isLessThan(Vectors.sum(changing.play(rival, 1000, null))));
  }

  @Test
  void gainsFromGoodHintsAndIgnoresBadOnes() {
    Scenario abrupt = Scenario.of("loop-free", 10, 1000, 22).get(0);
    assertThat(Vectors.sum(abrupt.play(AUTO, 1000, abrupt.losses()))).isLessThan(50);
    LossStream reversed = round -> Vectors.times(-300, abrupt.losses().at(round));
    assertThat(settled(abrupt.play(AUTO, 1000, reversed)))
        .as("a hint in the wrong sign and unit is calibrated")
        .isLessThan(50);
    LossStream random = round -> Mdps.loss(abrupt.polytope().model(), round);
    assertThat(settled(abrupt.play(AUTO, 1000, random)))
        .isLessThan(1.1 * settled(abrupt.play(AUTO, 1000, null)));
  }

  private static double settled(double[] lost) {
    return Arrays.stream(lost).skip(100).sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"loop-free", "ssp", "infinite"})
  void recoversFromAnOutlier(String world) {
    Scenario calm = Scenario.of(world, 5, 600, 23).get(1);
    LossStream wild = round -> Vectors.times(round == 100 ? 1e6 : 1, calm.losses().at(round));
    assertThat(
            settled(
                new Scenario(world, "outlier", calm.polytope(), wild, calm.paper())
                    .play(AUTO, 600, null)))
        .isCloseTo(settled(calm.play(AUTO, 600, null)), withinPercentage(4));
  }

  @Test
  void addsSmallerStepsAndHigherCapsAsRoundsGrow() {
    Model model = Mdps.model("s a g; s b s 0.5; s b g 0.5");
    Learner learner = Learner.start(new Polytope(model), AUTO);
    for (int round = 1; round <= 4096; round++) {
      if (round == 4096) {
        assertThat(learner.experts())
            .extracting(Expert::name)
            .contains("mirror descent, step 0.0156, cap 4100", "plan on the last 16 losses")
            .doesNotContain("mirror descent, step 0.00391, cap 16");
      }
      learner.observe(Mdps.loss(model, round), null);
    }
    assertThat(learner.experts())
        .extracting(Expert::name)
        .contains("mirror descent, step 0.00391, cap 65500");
    assertThat(learner.experts().stream().mapToDouble(Expert::weight).sum())
        .isCloseTo(1, within(1e-12));
  }

  /** The adversary sees each policy and charges its likeliest action, which no planner survives. */
  @Test
  void regretStaysAtTheRootOfTheRoundsAgainstAnAdversary() {
    Run run = Run.start(new Polytope(Mdps.model("s a g; s b g; s c g")), AUTO);
    double[] total = new double[3];
    for (int round = 1; round <= 10_000; round++) {
      double[] loss = new double[3];
      loss[Vectors.argMax(run.learner().policy())] = 1;
      Vectors.addScaled(total, 1, loss);
      run.play(loss, null);
    }
    assertThat(run.total().expectedLoss() - Arrays.stream(total).min().orElseThrow())
        .isLessThan(10 * Math.sqrt(10_000));
  }

  @Test
  void theGuardTakesOverFromAPlayerThatFallsBehind() {
    Model model = Mdps.model("s a g; s b g");
    StateStore state = new StateStore();
    MirrorLearners mirrors = new MirrorLearners(new Polytope(model), state);
    LossScale scale = new LossScale(model, state);
    ExpertList experts =
        new ExpertList(
            new PlanningExpert.Parts(model, scale, new PlanSchedule(model), state),
            mirrors,
            new Forecasts(model, 0, 0, state));
    RegretGuard guard = new RegretGuard(mirrors, experts, state);
    mirrors.start();
    guard.newPhase(1);
    double[] loss = {0, 1};
    double deficit = 0;
    for (int number = 1; number <= 2000; number++) {
      Round round = new Round(number);
      double[] losses =
          experts
              .propose(
                  round,
                  new KnownAhead(null, false, new double[0], new Conditions(model), new double[0]))
              .stream()
              .mapToDouble(one -> one == null ? 0 : Vectors.dot(one.occupancy(), loss))
              .toArray();
      double safe = Vectors.dot(guard.weights(), losses);
      double played = guard.inCharge() ? safe : 1;
      deficit += played - safe;
      mirrors.learn(round, scale.adapt(Loss.of(model, loss)));
      guard.learn(number, losses, played, 1);
      assertThat(deficit).isLessThan(4 * Math.sqrt(number) + 1);
    }
    assertThat(deficit).isGreaterThan(2 * Math.sqrt(2000));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-8, 1e-12})
  void startsAndIsExactAtADiscountNearOne(double gap) {
    Model model =
        Model.of(Mdps.rows("0 a 1; 0 b 2; 1 a 2; 2 a 0; 2 b 1").discount(1 - gap).build());
    Run run = Run.start(new Polytope(model), AUTO);
    for (int round = 1; round <= 3; round++) {
      assertThat(run.play(new double[] {1, 1, 1, 1, 1}, null).expectedLoss())
          .isCloseTo(1 / (1 - (1 - gap)), withinPercentage(1e-7));
    }
  }

  @Test
  void playsRoundOneOnTheMdpsOwnLosses() {
    Mdp mdp =
        Mdp.builder()
            .transition("s", "dear", "g", 1, 9)
            .transition("s", "cheap", "m", 1, 1)
            .transition("m", "on", "g", 1, 1)
            .transition("far", "dear", "g", 1, 7)
            .transition("far", "cheap", "s", 1, 1)
            .goal("g")
            .build();
    assertThat(Learner.start(new Polytope(Model.of(mdp)), AUTO).policy())
        .containsExactly(0, 1, 1, 0, 1);
  }

  @Test
  void isSensibleInStatesThatItAvoids() {
    Model model = Mdps.model("s good g; s bad m; m dear g; m cheap g; far dear g; far cheap g");
    Learner learner = Learner.start(new Polytope(model), AUTO);
    for (int round = 1; round <= 300; round++) {
      double[] loss = {0, 2, 1.5, 0, 1.5, 0};
      Vectors.addScaled(loss, 3, Mdps.loss(model, round));
      learner.observe(loss, null);
    }
    assertThat(
            DoubleStream.of(learner.policy()[0], learner.policy()[3], learner.policy()[5])
                .min()
                .orElseThrow())
        .isGreaterThan(0.9);
  }

  @Test
  void doesNotHoldOnToAnActionForTheSakeOfARareState() {
    Run run =
        Run.start(
            new Polytope(Mdps.model("s a g 0.999999999999; s a r 1e-12; s b g; r a g")), AUTO);
    IntStream.range(0, 200).forEach(round -> run.play(new double[] {1, 0, 0}, null));
    assertThat(run.learner().policy()[0]).isLessThan(1e-3);
  }
}
