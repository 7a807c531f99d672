package dev.tack.learn.auto;

import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.OutsideGuide;
import dev.tack.learn.strategy.Proposal;
import dev.tack.learn.strategy.Replanner;
import dev.tack.mdp.Model;
import dev.tack.round.Conditions;
import dev.tack.round.Round;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An expert that forecasts the loss, and proposes the plan that is best for its forecast. */
abstract class PlanningExpert implements AutoExpert {
  /** What all planning experts are built from. */
  record Parts(Model model, LossScale scale, PlanSchedule plans, StateStore state) {}

  final Model model;
  final PlanSchedule plans;
  final Replanner planner;

  /** Where it keeps its own slots. */
  final StateStore state;

  private final String id;

  PlanningExpert(String id, Parts parts) {
    this.id = id;
    model = parts.model;
    plans = parts.plans;
    state = parts.state.scope(id);
    planner = new Replanner(model, state);
  }

  /** Whether it has a forecast for the open round. */
  abstract boolean awake();

  /** What it plans on, over live pairs and in any unit; empty before its first forecast. */
  abstract double[] forecast();

  /** Its forecast over declared pairs, in the user's units; empty if it keeps none. */
  abstract double[] declaredForecast();

  @Override
  public final String id() {
    return id;
  }

  @Override
  public final @Nullable Proposal propose(Round round, Conditions conditions) {
    return awake()
        ? planner.propose(
            conditions, () -> forecast().length > 0 ? forecast() : model.bounded(prior(Loss::live)))
        : null;
  }

  final @Nullable OutsideGuide guide() {
    return model.choosesOutside()
        ? planner.guide(declaredForecast().length > 0 ? declaredForecast() : prior(Loss::declared))
        : null;
  }

  /** Before its first forecast, it expects the MDP's own losses. */
  private double[] prior(Function<Loss, double[]> part) {
    Loss own = Loss.ofMdp(model);
    return own == null ? new double[0] : part.apply(own);
  }
}
