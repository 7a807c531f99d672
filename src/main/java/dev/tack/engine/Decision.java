package dev.tack.engine;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.projection.SolverCounts;
import dev.tack.sparse.Lazy;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.Round;
import dev.tack.strategy.Strategy;
import java.util.function.Supplier;

/**
 * The open round's policy over all declared states. It is worked out from the strategy on demand,
 * unless it is pinned: a late loss changes the strategy, and must not change what was handed out.
 */
final class Decision {
  private final Model model;
  private final Strategy strategy;
  private final Slot pinnedPolicy;
  private final Slot pinnedOccupancy;
  private Supplier<double[]> policy = () -> new double[0];

  Decision(Model model, Strategy strategy, StateStore state) {
    this.model = model;
    this.strategy = strategy;
    pinnedPolicy = state.slot("policy");
    pinnedOccupancy = state.slot("occupancy");
  }

  /** Says that the state has changed. */
  void renew(Round round, Supplier<Conditions> conditions) {
    policy = new Lazy<>(() -> declare(round, conditions.get()));
  }

  void pin() {
    pinnedOccupancy.set(occupancy());
    pinnedPolicy.set(policy());
  }

  void unpin() {
    pinnedPolicy.clear();
    pinnedOccupancy.clear();
  }

  double[] policy() {
    return pinnedPolicy.isEmpty() ? policy.get() : pinnedPolicy.get();
  }

  /** The same in the live states, and perhaps not elsewhere, at less cost. */
  double[] livePart() {
    return pinnedPolicy.isEmpty() ? model.toDeclared(strategy.policy()) : pinnedPolicy.get();
  }

  double[] occupancy() {
    return pinnedPolicy.isEmpty() ? strategy.occupancy() : pinnedOccupancy.get();
  }

  private double[] declare(Round round, Conditions today) {
    Outlook outlook = strategy.outlook(round);
    if (outlook == null && today.closesAny()) {
      outlook = new Outlook(Vectors.filled(model.mdp().pairs(), 1), model.planner().fast());
    }
    try {
      if (outlook != null && model.choosesOutside()) {
        Plan plan =
            today.closesAny()
                ? today.replan(model.bounded(model.toLive(outlook.loss())), outlook.plan())
                : outlook.plan();
        return today.withoutClosed(
            model.toDeclared(strategy.policy(), today.penalised(outlook.loss()), plan));
      }
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
    return today.withoutClosed(model.toDeclared(strategy.policy()));
  }
}
