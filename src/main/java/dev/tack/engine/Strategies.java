package dev.tack.engine;

import dev.tack.auto.Auto;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.paper.Ensemble;
import dev.tack.partial.BanditOReps;
import dev.tack.partial.PartialAuto;
import dev.tack.partial.PartialLeader;
import dev.tack.projection.Polytope;
import dev.tack.state.StateStore;
import dev.tack.strategy.Leader;
import dev.tack.strategy.Strategy;

/** Makes the strategy that a session's settings name. */
final class Strategies {
  private Strategies() {}

  static Strategy of(Polytope polytope, Settings settings, StateStore state) {
    Model model = polytope.model();
    if (model.live().pairs() == 0) {
      return planner(model, settings, 1, state);
    }
    settings.algorithm().requireFits(model.kind());
    return switch (settings.algorithm()) {
      case AUTO ->
          settings.partial()
              ? new PartialAuto(polytope, settings, state)
              : new Auto(polytope, settings, state);
      case GREEDY -> planner(model, settings, 1, state);
      case FOLLOW_THE_LEADER -> planner(model, settings, Double.POSITIVE_INFINITY, state);
      case FADING_LEADER -> planner(model, settings, settings.fadingMemory(), state);
      default ->
          settings.partial()
              ? bandit(polytope, settings, state)
              : Ensemble.of(polytope, settings, state);
    };
  }

  private static Strategy planner(Model model, Settings settings, double span, StateStore state) {
    return settings.partial()
        ? new PartialLeader(model, span, state)
        : new Leader(model, span, state);
  }

  private static Strategy bandit(Polytope polytope, Settings settings, StateStore state) {
    if (polytope.model().kind() != ModelKind.LOOP_FREE) {
      throw new InvalidInputException(
          "o-reps takes partial feedback on loop-free models only, and this one is "
              + polytope.model().kind().id()
              + ". These do: auto, greedy, follow-the-leader, fading-leader.");
    }
    return new BanditOReps(polytope, settings, state);
  }
}
