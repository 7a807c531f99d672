package dev.tack.evaluation;

import dev.tack.engine.Costs;
import dev.tack.engine.Engine;
import dev.tack.engine.Input;
import dev.tack.engine.Ledger;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.state.StateStore;
import dev.tack.strategy.Round;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * Drives an engine as a client would whose feedback is partial or late, and keeps the true account.
 */
public final class Feeder {
  private final Engine engine;
  private final Model model;
  private final Walker walker;
  private final Ledger truth;
  private final int delay;
  private final Queue<Input.Feedback> underWay = new ArrayDeque<>();

  /** A partial session sees one walk a round. Each loss comes so many rounds late. */
  public Feeder(Polytope polytope, Settings settings, int delay, long seed) {
    this.delay = delay;
    model = polytope.model();
    engine = new Engine(polytope, settings).start(Round.THIS_RELEASE);
    walker = new Walker(model, new SplittableRandom(seed));
    truth = new Ledger(model, new StateStore());
  }

  public Engine engine() {
    return engine;
  }

  /** Plays the open round, and returns its policy's true expected loss. */
  public double play(Costs costs) {
    double lost =
        truth.play(engine.occupancy(), engine::policy, costs.toLoss(model)).expectedLoss();
    long round = engine.round();
    Costs shown =
        engine.settings().partial()
            ? walker.observe(engine.policy(), costs.declared(model.mdp()))
            : costs;
    if (delay == 0) {
      engine.take(Input.closing(round, shown, null));
      return lost;
    }
    underWay.add(new Input.Feedback(round, shown, null));
    if (underWay.size() > delay) {
      engine.take(List.of(underWay.remove()));
    }
    engine.take(List.of(new Input.Open(round + 1)));
    return lost;
  }
}
