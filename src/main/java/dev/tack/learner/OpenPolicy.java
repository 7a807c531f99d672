package dev.tack.learner;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.OutsideGuide;
import dev.tack.learn.strategy.Strategy;
import dev.tack.mdp.Model;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.projection.SolverCounts;
import dev.tack.round.Conditions;
import java.util.function.Supplier;

/**
 * The open round's policy over all declared states. It is worked out from the strategy on demand,
 * unless it is pinned: a late loss changes the strategy, and must not change what was handed out.
 */
final class OpenPolicy {
  private final Model model;
  private final Strategy strategy;
  private final Slot pinnedPolicy;
  private final Slot pinnedOccupancy;
  private Supplier<double[]> policy = () -> new double[0];

  OpenPolicy(Model model, Strategy strategy, StateStore state) {
    this.model = model;
    this.strategy = strategy;
    pinnedPolicy = state.slot("policy");
    pinnedOccupancy = state.slot("occupancy");
  }

  /** Says that the state has changed. */
  void renew(Supplier<Conditions> conditions) {
    policy = new Lazy<>(() -> declare(conditions.get()));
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

  /** A policy that is cheap to make, and is right in the live states only. */
  double[] livePart() {
    return pinnedPolicy.isEmpty() ? model.toDeclared(strategy.policy()) : pinnedPolicy.get();
  }

  double[] occupancy() {
    return pinnedPolicy.isEmpty() ? strategy.occupancy() : pinnedOccupancy.get();
  }

  private double[] declare(Conditions today) {
    OutsideGuide guide = strategy.guide();
    if (guide == null && today.closesAny()) {
      guide = new OutsideGuide(Vectors.filled(model.mdp().pairs(), 1), model.planner().fast());
    }
    try {
      if (guide != null && model.choosesOutside()) {
        Plan plan =
            today.closesAny()
                ? today.replan(model.bounded(model.toLive(guide.loss())), guide.plan())
                : guide.plan();
        return today.withoutClosed(
            model.toDeclared(strategy.policy(), today.penalised(guide.loss()), plan));
      }
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
    return today.withoutClosed(model.toDeclared(strategy.policy()));
  }
}
