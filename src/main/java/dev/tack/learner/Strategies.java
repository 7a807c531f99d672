package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.auto.Auto;
import dev.tack.learn.paper.Ensemble;
import dev.tack.learn.paper.HedgeDesigns;
import dev.tack.learn.paper.PaperSettings;
import dev.tack.learn.paper.SspDesigns;
import dev.tack.learn.partial.BanditOReps;
import dev.tack.learn.partial.PartialAuto;
import dev.tack.learn.partial.PartialLeader;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Leader;
import dev.tack.learn.strategy.Strategy;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import java.util.function.Function;
import java.util.function.Supplier;

/** Makes the strategy that a session's settings name. */
final class Strategies {
  private Strategies() {}

  static Strategy of(Polytope polytope, Settings settings, StateStore state) {
    Model model = polytope.model();
    if (model.live().pairs() == 0) {
      return planner(model, settings, 1, state);
    }
    settings.algorithm().requireFits(model.kind());
    int features = settings.features().size();
    int period = requireNonNullElse(settings.period(), 0);
    PaperSettings paper = forPaper(model, settings);
    Supplier<HedgeDesigns> hedge = () -> new HedgeDesigns(polytope, paper);
    Supplier<SspDesigns> ssp =
        () -> new SspDesigns(polytope, paper, settings.algorithm().takesHints());
    Function<Ensemble.Design, Strategy> ensemble =
        design -> new Ensemble(polytope, paper, design, state);
    return switch (settings.algorithm()) {
      case AUTO ->
          settings.partial()
              ? new PartialAuto(polytope, features, period, state)
              : new Auto(polytope, features, period, state);
      case GREEDY -> planner(model, settings, 1, state);
      case FOLLOW_THE_LEADER -> planner(model, settings, Double.POSITIVE_INFINITY, state);
      case FADING_LEADER -> planner(model, settings, settings.fadingMemory(), state);
      case O_REPS ->
          settings.partial() ? bandit(polytope, paper, state) : ensemble.apply(hedge.get().oReps());
      case DO_REPS -> ensemble.apply(hedge.get().doReps());
      case OPTIMISTIC_DO_REPS -> ensemble.apply(hedge.get().optimisticDoReps());
      case REDO_REPS -> ensemble.apply(hedge.get().redoReps());
      case CODO_REPS, OPTIMISTIC_CODO_REPS -> ensemble.apply(ssp.get().codoReps());
      case SSP_O_REPS -> ensemble.apply(ssp.get().sspOReps());
      case ADA_O_REPS -> ensemble.apply(ssp.get().adaOReps());
    };
  }

  /** Losses are shifted to [0, 1] only where that keeps the best policy. */
  private static PaperSettings forPaper(Model model, Settings settings) {
    return new PaperSettings(
        settings.plannedRounds(),
        settings.theory(),
        model.shiftInvariant() ? settings.range().low() : 0,
        settings.range().unit(model),
        settings.mixingTime(),
        settings.diameter(),
        requireNonNullElse(settings.minLoss(), 0.0),
        settings.play() == Play.SAMPLE,
        requireNonNullElse(settings.seed(), 0L));
  }

  private static Strategy planner(Model model, Settings settings, double span, StateStore state) {
    return settings.partial()
        ? new PartialLeader(model, span, state)
        : new Leader(model, span, state);
  }

  private static Strategy bandit(Polytope polytope, PaperSettings settings, StateStore state) {
    if (polytope.model().kind() != ModelKind.LOOP_FREE) {
      throw new InvalidInputException(
          "o-reps takes partial feedback on loop-free models only, and this one is "
              + polytope.model().kind().id()
              + ". These do: auto, greedy, follow-the-leader, fading-leader.");
    }
    return new BanditOReps(polytope, settings, state);
  }
}
