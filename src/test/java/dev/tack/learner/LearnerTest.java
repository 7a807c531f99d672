package dev.tack.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tack.evaluation.Run;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.simulation.Worlds;
import dev.tack.support.Mdps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LearnerTest {
  @ParameterizedTest
  @MethodSource("dev.tack.support.Mdps#algorithmsAndModels")
  void offersSoundPoliciesOnAwkwardMdps(Algorithm algorithm, ModelKind kind) {
    List<Model> models =
        new ArrayList<>(List.of(Mdps.random(kind, 12, 28, 5), Mdps.corridor(kind, 2000)));
    models.add(
        Mdps.model(
            switch (kind) {
              case LOOP_FREE -> "s only m; m only g";
              case SSP -> "s only s 0.5; s only g 0.5";
              case INFINITE_HORIZON -> "s only x; x only y; y only x";
            }));
    for (Model model : models) {
      for (Tuning tuning :
          algorithm.fromPaper() ? List.of(Tuning.values()) : List.of(Tuning.THEORY)) {
        Learner learner =
            Learner.start(
                new Polytope(model),
                algorithm.fromPaper()
                    ? Settings.of(algorithm).withRounds(30, tuning)
                    : Settings.of(algorithm));
        for (int round = 1; round <= 3; round++) {
          learner.observe(Mdps.loss(model, round), null);
          double[] policy = learner.policy();
          Mdp mdp = model.mdp();
          assertThat(
                  IntStream.range(0, mdp.states().size())
                      .filter(mdp::acts)
                      .mapToDouble(
                          x ->
                              Math.abs(
                                  1
                                      - Arrays.stream(
                                              policy, mdp.firstPair()[x], mdp.firstPair()[x + 1])
                                          .map(Math::abs)
                                          .sum()))
                      .sum())
              .isLessThan(1e-9);
        }
      }
    }
  }

  @Test
  void aRefusedCallChangesNothing() {
    Learner learner =
        Learner.start(
            new Polytope(Mdps.model("s a g; s b g")), Settings.of(Algorithm.OPTIMISTIC_DO_REPS));
    double[][] before = copy(learner.snapshot());
    assertThatThrownBy(() -> learner.observe(new double[] {0, 1.5}, null))
        .hasMessageContaining("lossRange");
    assertThatThrownBy(() -> learner.observe(new double[] {0, 1}, new double[] {0, 2.5}))
        .hasMessageContaining("one width");
    assertThatThrownBy(() -> learner.observe(new double[] {0, Double.NaN}, null))
        .hasMessageContaining("finite");
    assertThat(learner.snapshot()).isDeepEqualTo(before);
  }

  @Test
  void aPlanThatOverflowsChangesNothing() {
    Model model = Mdps.model("s pay g; s earn m 1e-200; s earn s; m earn g 1e-200; m earn s");
    Learner learner = Learner.start(new Polytope(model), Settings.of(Algorithm.GREEDY));
    double[][] before = copy(learner.snapshot());
    assertThatThrownBy(() -> learner.observe(new double[] {1, -1, -1}, null))
        .isInstanceOf(NotConvergedException.class);
    assertThat(learner.snapshot()).isDeepEqualTo(before);
  }

  @Test
  void shiftsLossesOnlyWhereEpisodesAreEquallyLong() {
    assertThat(
            policyAfter(
                "s a g; s b g", Settings.of(Algorithm.DO_REPS).withLossRange(-10, 30), -10, 20))
        .containsExactly(
            policyAfter("s a g; s b g", Settings.of(Algorithm.DO_REPS), 0, 0.75), within(1e-12));
    // Shifted by 3, the short way would look free.
    assertThat(
            policyAfter(
                "s short g; s long m; m a g",
                Settings.of(Algorithm.DO_REPS).withLossRange(-3, 0),
                -3,
                -2,
                -2)[1])
        .isGreaterThan(0.95);
  }

  private static double[] policyAfter(String rows, Settings settings, double... loss) {
    Learner learner = Learner.start(new Polytope(Mdps.model(rows)), settings);
    IntStream.range(0, 200).forEach(round -> learner.observe(loss, null));
    return learner.policy();
  }

  @Test
  void sampledPlayIsOneBaseLearnerAndRepeatsWithItsSeed() {
    Polytope polytope = new Polytope(Model.of(Worlds.paper(ModelKind.SSP, 3)));
    BiFunction<Play, Long, double[]> lost =
        (play, seed) -> {
          Run run =
              Run.start(
                  polytope,
                  new Settings(
                      Algorithm.CODO_REPS,
                      50,
                      Tuning.EXPERIMENT,
                      null,
                      null,
                      null,
                      null,
                      null,
                      play,
                      seed));
          return LongStream.range(0, 20)
              .mapToDouble(k -> run.play(Mdps.loss(polytope.model(), k), null).expectedLoss())
              .toArray();
        };
    assertThat(lost.apply(Play.SAMPLE, 1L))
        .isEqualTo(lost.apply(Play.SAMPLE, 1L))
        .isNotEqualTo(lost.apply(Play.SAMPLE, 2L));
    double mean =
        LongStream.range(0, 100)
            .mapToDouble(seed -> Vectors.sum(lost.apply(Play.SAMPLE, seed)))
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(Vectors.sum(lost.apply(Play.MIXTURE, 0L)), withinPercentage(1));
  }

  @Test
  void takesTheMixingTimeFromTheContractionOrWarns() {
    Learner mixing =
        Learner.start(
            new Polytope(
                Mdps.model("x a x 0.9; x a y 0.1; x b x 0.5; x b y 0.5; y a x 0.3; y a y 0.7")),
            Settings.of(Algorithm.REDO_REPS));
    assertThat(mixing.parameters().get("mixingTime")).isCloseTo(-1 / Math.log(0.6), within(1e-12));
    assertThat(mixing.warnings()).isEmpty();
    Learner periodic =
        Learner.start(
            new Polytope(Mdps.model("x a y; y a x; y b x")), Settings.of(Algorithm.REDO_REPS));
    assertThat(periodic.warnings()).singleElement().asString().contains("guarantee does not apply");
  }

  @Test
  void saysWhenThePlannedRoundsAreOver() {
    Learner learner =
        Learner.start(
            new Polytope(Mdps.model("s a g; s b g")),
            Settings.of(Algorithm.DO_REPS).withRounds(1, Tuning.THEORY));
    learner.observe(new double[] {0, 1}, null);
    assertThat(learner.warnings()).isEmpty();
    learner.observe(new double[] {0, 1}, null);
    assertThat(learner.warnings()).singleElement().asString().contains("run out");
  }

  @Test
  void theSspBaselineTakesItsCapFromTheLeastLoss() {
    Polytope polytope = new Polytope(Mdps.model("s a s 0.75; s a g 0.25; s b s"));
    Settings settings =
        new Settings(
            Algorithm.SSP_O_REPS,
            16,
            null,
            new LossRange(0, 10),
            null,
            null,
            2.0,
            null,
            null,
            null);
    assertThat(Learner.start(polytope, settings).experts().get(0).cap())
        .isCloseTo(4 / 0.2, within(1e-9));
    assertThat(
            Learner.start(polytope, Settings.of(Algorithm.SSP_O_REPS).withRounds(16, Tuning.THEORY))
                .experts()
                .get(0)
                .cap())
        .isCloseTo(4 * 8, within(1e-9));
  }

  private static double[][] copy(double[][] snapshot) {
    return Arrays.stream(snapshot).map(double[]::clone).toArray(double[][]::new);
  }

  @ParameterizedTest
  @MethodSource("dev.tack.support.Mdps#algorithmsAndModels")
  void aSnapshotIsNeverWrittenToAndGoesOnBitForBit(Algorithm algorithm, ModelKind kind) {
    Model model = Mdps.random(kind, 8, 1, 3);
    Run run = Run.start(new Polytope(model), Settings.of(algorithm));
    BiConsumer<Run, Integer> play =
        (one, round) ->
            one.play(
                Mdps.loss(model, round),
                algorithm.takesHints() && round % 3 == 0 ? Mdps.loss(model, 0) : null);
    IntStream.range(0, 20).forEach(round -> play.accept(run, round));
    double[][] shared = run.snapshot();
    double[][] copy = copy(shared);
    Run resumed =
        Run.resume(new Polytope(Model.of(model.mdp())), Settings.of(algorithm), copy(shared));
    for (Run one : List.of(run, resumed)) {
      IntStream.range(20, 40).forEach(round -> play.accept(one, round));
    }
    assertThat(shared).isDeepEqualTo(copy);
    assertThat(resumed.snapshot()).isDeepEqualTo(run.snapshot());
  }
}
