package dev.tack.learner;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.projection.SolverCounts;

/** Holds a plan and makes it anew for each forecast of the loss, starting from the last one. */
final class Replanner {
  private final Model model;
  private final Memory.Slot choice;
  private final Memory.Slot occupancy;

  Replanner(Model model, Memory memory) {
    this.model = model;
    choice = memory.slot();
    occupancy = memory.slot();
  }

  /** Before any forecast: the fast policy of an SSP, and the uniform policy elsewhere. */
  static double[] firstOccupancy(Model model) {
    return model.kind() == ModelKind.SSP
        ? model.planner().fast().occupancy()
        : model.planner().occupancy(model.live().uniformPolicy());
  }

  void start(double[] firstOccupancy) {
    choice.set();
    occupancy.set(firstOccupancy);
  }

  /**
   * For an ensemble, in which a planner is a heuristic: a failure keeps the old plan, and is
   * counted.
   */
  void tryPlan(double[] forecast, int improvements) {
    try {
      plan(forecast, improvements);
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
  }

  /** Plans for a forecast, or throws {@link NotConvergedException} and keeps the old plan. */
  void plan(double[] forecast, int improvements) {
    Plan plan = model.planner().improve(forecast, current(), improvements).requireFinite();

    double[] pairs = new double[plan.choice().length];
    for (int x = 0; x < pairs.length; x++) {
      pairs[x] = plan.choice()[x];
    }
    choice.set(pairs);
    occupancy.set(plan.occupancy());
  }

  double[] occupancy() {
    return occupancy.get();
  }

  double[] policy() {
    boolean uniform = choice.get().length == 0 && model.kind() != ModelKind.SSP;
    return uniform ? model.live().uniformPolicy() : model.live().deterministic(current().choice());
  }

  private Plan current() {
    double[] stored = choice.get();
    if (stored.length == 0) {
      return model.planner().fast();
    }
    int[] pairs = new int[stored.length];
    for (int x = 0; x < pairs.length; x++) {
      pairs[x] = (int) stored[x];
    }
    return new Plan(pairs, occupancy.get());
  }
}
