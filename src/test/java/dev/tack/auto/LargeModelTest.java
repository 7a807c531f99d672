package dev.tack.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.engine.Engine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.simulation.LossStream;
import dev.tack.simulation.Streams;
import dev.tack.simulation.Worlds;
import dev.tack.strategy.Round;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeModelTest {
  @Test
  void aPacedRunRepeatsFromTheMiddleOfABlockAndFindsTheOptimum() {
    Model model = Model.of(Worlds.paper(ModelKind.INFINITE_HORIZON, 46));
    Polytope polytope = new Polytope(model);
    Settings auto = Settings.of(Algorithm.AUTO);
    LossStream losses = new Streams(model, 1).abrupt(1000);
    Engine engine = new Engine(polytope, auto).start(Round.THIS_RELEASE);
    assertThat(Pace.block(model, new Round(1, Round.THIS_RELEASE))).isEqualTo(4);
    IntStream.rangeClosed(1, 6).forEach(round -> engine.close(losses.at(round), null));
    Engine twin = new Engine(polytope, auto).load(engine.save());
    for (int round = 7; round <= 30; round++) {
      assertThat(twin.close(losses.at(round), null))
          .isEqualTo(engine.close(losses.at(round), null));
    }
    assertThat(engine.close(losses.at(31), null).stationaryLoss())
        .isCloseTo(model.plan(losses.at(31)).expectedLoss(), within(0.02));
  }
}
