package dev.tack.learn.transitions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.MdpBuilder;
import dev.tack.mdp.Model;
import dev.tack.simulation.HiddenWorld;
import dev.tack.simulation.TransitionContest;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearningTest {
  /** The general planner, which unrolls the horizon, is the independent one. */
  @Test
  void onFactsThePlanIsTheGeneralPlanners() {
    for (long seed = 0; seed < 60; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      MdpBuilder rows =
          Mdp.builder()
              .horizon(random.nextInt(1, 7))
              .discount(random.nextBoolean() ? 1 : 0.8)
              .goal("goal")
              .endLoss("goal", random.nextDouble(-3, 3))
              .endLoss("s1", random.nextDouble());
      for (int pair = 0; pair < 12; pair++) {
        for (String next :
            Arrays.asList("s" + random.nextInt(4), "s" + random.nextInt(4), "goal", null)) {
          rows.transition(
              "s" + pair / 3,
              "a" + pair % 3,
              next,
              next == null || next.equals("goal") ? 0.1 : 0.4,
              random.nextDouble(-1, 2));
        }
      }
      Mdp mdp = rows.build();
      CountPlanner planner = CountPlanner.ofFacts(mdp, mdp.baseLoss());
      assertThat(planner.follow(planner.plan().policy(), mdp.start()).expectedLoss())
          .isCloseTo(Model.of(mdp).plan(mdp.baseLoss()).expectedLoss(), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 68.8", "1, 300", "2, 150", "3, 80", "4, 250", "5, 400"})
  void regretStaysUnderItsBarWithAndWithoutARange(int world, double bar) {
    assertThat(TransitionContest.ofAuto(HiddenWorld.all().get(world), true, 1)).isBetween(0.0, bar);
    assertThat(TransitionContest.ofAuto(HiddenWorld.all().get(world), false, 2))
        .isBetween(0.0, bar);
  }

  @Test
  void theRivalIsNearItsPublishedRegretAndCannotFollowAChange() {
    assertThat(TransitionContest.ofSampling(HiddenWorld.all().get(0), 1)).isBetween(20.0, 150.0);
    assertThat(TransitionContest.ofSampling(HiddenWorld.turningRiver(), 1)).isGreaterThan(600);
  }
}
