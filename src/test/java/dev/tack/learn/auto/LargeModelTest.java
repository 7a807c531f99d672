package dev.tack.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.learn.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.TabularPlayer;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.round.Input;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Streams;
import dev.tack.simulation.Worlds;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On the smallest open grid in which work is paced. */
class LargeModelTest {
  private static final Model MODEL = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, 46));
  private static final Polytope POLYTOPE = new Polytope(MODEL);
  private static final Settings AUTO = Settings.of(Algorithm.AUTO);
  private static final Streams STREAMS = new Streams(MODEL, 1);

  private final Engine engine = TabularPlayer.engine(POLYTOPE, AUTO).start();

  @Test
  void aPacedRunRepeatsFromTheMiddleOfABlockAndFindsTheOptimum() {
    LossStream losses = STREAMS.abrupt(1000);
    assertThat(WorkSchedule.block(MODEL)).isEqualTo(4);
    IntStream.rangeClosed(1, 6).forEach(round -> engine.close(losses.at(round), null));
    Engine twin = TabularPlayer.engine(POLYTOPE, AUTO).load(engine.save()).withRounds();
    for (int round = 7; round <= 30; round++) {
      assertThat(twin.close(losses.at(round), null))
          .isEqualTo(engine.close(losses.at(round), null));
    }
    assertThat(engine.close(losses.at(31), null).stationaryLoss())
        .isCloseTo(MODEL.plan(losses.at(31)).expectedLoss(), within(0.02));
  }

  @Test
  void reportsTheTrueLongRunThroughSpikesAndChangesOfUnit() {
    LossStream noisy = STREAMS.noisy(1000);
    for (int round = 1; round <= 24; round++) {
      double unit = round <= 12 ? 1 : 1e6;
      double[] loss = Vectors.times(unit, noisy.at(round));
      loss[round] = round % 8 == 0 ? 1e250 : 0;
      double truth =
          Vectors.dot(MODEL.occupancyIfDefined(engine.policy()).orElseThrow(), MODEL.toLive(loss));
      assertThat(engine.close(loss, null).stationaryLoss())
          .isCloseTo(truth, within(1e-8 * Math.max(unit, truth)));
    }
  }

  @Test
  void findsACheapRegionFarAwayBehindTheNoise() {
    SplittableRandom random = new SplittableRandom(1);
    double[] odds =
        IntStream.range(0, MODEL.mdp().pairs())
            .mapToObj(j -> MODEL.mdp().states().get(MODEL.mdp().state(j)))
            .mapToDouble(cell -> cell.matches("3[0-6]-2[0-6]") ? 0.1 : 0.65)
            .toArray();
    double late = 0;
    for (int round = 1; round <= 140; round++) {
      double[] loss = Arrays.stream(odds).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
      double lost = engine.close(loss, null).expectedLoss();
      late += round > 130 ? lost / 10 : 0;
    }
    assertThat(late).isLessThan(0.25);
  }

  @Test
  void followsAForecastAndKeepsOffWhatIsClosed() {
    LossStream losses = STREAMS.alternating();
    IntStream.rangeClosed(1, 60).forEach(round -> engine.close(losses.at(round), null));
    // Any one policy loses at least 0.45 a round.
    double lost =
        engine.close(losses.at(61), null).expectedLoss()
            + engine.close(losses.at(62), null).expectedLoss();
    assertThat(lost / 2).isLessThan(0.15);

    int[] closed = IntStream.range(0, 500).map(x -> 16 * x + x % 4).toArray();
    engine.take(
        List.of(
            new Input.Context(
                63,
                null,
                null,
                IntStream.of(closed).mapToObj(pair -> new Input.Closure(pair, null)).toList(),
                null)));
    double[] policy = engine.policy();
    assertThat(IntStream.of(closed).mapToDouble(j -> policy[j])).containsOnly(0.0);
    assertThat(Vectors.sum(policy)).isCloseTo(MODEL.live().states(), within(1e-6));
    assertThat(engine.close(losses.at(63), null).expectedLoss()).isLessThan(0.4);
  }
}
