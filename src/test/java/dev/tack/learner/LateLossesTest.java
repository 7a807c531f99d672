package dev.tack.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Settlement;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Ledger;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.RoundOrder;
import dev.tack.support.Mdps;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LateLossesTest {
  static Stream<Arguments> sessions() {
    return Arrays.stream(ModelKind.values())
        .flatMap(
            kind ->
                Stream.of(Algorithm.AUTO, Algorithm.GREEDY, Algorithm.FADING_LEADER)
                    .map(Settings::of)
                    .flatMap(settings -> Stream.of(settings, settings.withPartialFeedback()))
                    .map(settings -> Arguments.of(kind, settings)));
  }

  /** A twin is rebuilt from its saved state before every step. */
  @ParameterizedTest
  @MethodSource("sessions")
  void eachRoundIsChargedThePolicyThatWasHandedOutInAnyOrder(ModelKind kind, Settings settings) {
    Model model = Mdps.random(kind, 6, 1, 2);
    Polytope polytope = new Polytope(model);
    Engine engine = TabularPlayer.engine(polytope, settings).start();
    Ledger truth = new Ledger(model, new StateStore());
    Map<Long, Double> owed = new HashMap<>();
    SplittableRandom random = new SplittableRandom(1);
    RoundOrder order = new RoundOrder();
    double total = 0;
    double[] handedOut = engine.policy();
    for (int move = 0; move < 150; move++) {
      List<Long> waiting = engine.rounds().waiting();
      boolean opens = waiting.isEmpty() || random.nextInt(5) < 3;
      long round = opens ? engine.round() : waiting.get(random.nextInt(waiting.size()));
      Costs costs = new Costs.Losses(Mdps.loss(model, round));
      if (opens) {
        double[] policy = handedOut;
        double[] occupancy =
            kind == ModelKind.INFINITE_HORIZON
                ? TabularPlayer.occupancy(engine)
                : model.occupancyIfDefined(policy).orElseThrow();
        owed.put(round, truth.play(occupancy, () -> policy, Loss.of(model, costs)).expectedLoss());
      }
      int choice = random.nextInt(4);
      List<Input> step =
          opens
              ? choice == 0 ? Input.closing(round, costs, null) : List.of(new Input.Open(round + 1))
              : List.of(
                  choice == 0 ? new Input.GiveUp(round) : new Input.Feedback(round, costs, null));
      Engine twin = TabularPlayer.engine(polytope, settings).load(engine.save()).withRounds();
      Settlement settled = engine.take(step);
      twin.take(step);
      assertThat(order.takes(step)).isTrue();
      assertThat(twin.policy()).isEqualTo(engine.policy());
      if (settled != null) {
        assertThat(settled.charge().expectedLoss()).isCloseTo(owed.get(round), within(1e-9));
        total += owed.get(round);
      }
      handedOut = opens ? engine.policy() : handedOut;
      assertThat(engine.policy()).isEqualTo(handedOut);
    }
    assertThat(engine.total().expectedLoss()).isCloseTo(total, within(1e-7));
  }

  @Test
  void theWaitingRoundsAreCountedAndLimited() {
    Engine engine =
        TabularPlayer.engine(
                new Polytope(Mdps.model("s a g; s b g")), Settings.of(Algorithm.GREEDY))
            .start();
    long empty = engine.bytes();
    IntStream.range(0, 1000).forEach(i -> engine.take(List.of(new Input.Open(engine.round() + 1))));
    assertThat(engine.bytes()).isGreaterThan(empty + 16_000);
    assertThatThrownBy(() -> engine.take(List.of(new Input.Open(1002))))
        .hasMessageContaining("1000 rounds are waiting");
    engine.take(List.of(new Input.GiveUp(1)));
    engine.take(List.of(new Input.Open(1002)));
    assertThat(engine.rounds().waiting()).hasSize(1000).startsWith(2L);
  }
}
