package dev.tack.strategy;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.projection.SolverCounts;
import dev.tack.sparse.Lazy;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a plan and makes it anew for each forecast of the loss, starting from the last one. */
public final class Replanner {
  private final Model model;
  private final Slot choice;
  private final Slot occupancy;

  public Replanner(Model model, StateStore state) {
    this.model = model;
    choice = state.slot("choice");
    occupancy = state.slot("occupancy");
  }

  /** Before any forecast: the fast policy of an SSP, and the uniform policy elsewhere. */
  public static double[] firstOccupancy(Model model) {
    return model.kind() == ModelKind.SSP
        ? model.planner().fast().occupancy()
        : model.planner().occupancy(model.live().uniformPolicy());
  }

  public void start(double[] firstOccupancy) {
    choice.clear();
    occupancy.set(firstOccupancy);
  }

  /**
   * For an ensemble, in which a planner is a heuristic: a failure keeps the old plan, and is
   * counted.
   */
  public void tryPlan(double[] forecast, int improvements) {
    try {
      plan(forecast, improvements);
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
  }

  /** Plans for a forecast, or throws {@link NotConvergedException} and keeps the old plan. */
  public void plan(double[] forecast, int improvements) {
    Plan plan = model.planner().improve(forecast, current(), improvements).requireFinite();

    double[] pairs = new double[plan.choice().length];
    for (int x = 0; x < pairs.length; x++) {
      pairs[x] = plan.choice()[x];
    }
    choice.set(pairs);
    occupancy.set(plan.occupancy());
  }

  public void copy(Replanner other) {
    choice.set(other.choice.get());
    occupancy.set(other.occupancy.get());
  }

  public double[] occupancy() {
    return occupancy.get();
  }

  public double[] policy() {
    boolean uniform = choice.get().length == 0 && model.kind() != ModelKind.SSP;
    return uniform ? model.live().uniformPolicy() : model.live().deterministic(current().choice());
  }

  /** What it plays in a round. Closures make it plan anew, on the forecast if that is not empty. */
  public Proposal propose(Conditions conditions, Supplier<double[]> forecast) {
    Proposal usual = new Proposal(occupancy(), new Lazy<>(this::policy));
    double[] loss = conditions.closesAny() ? forecast.get() : new double[0];
    if (loss.length == 0) {
      return usual.under(conditions, model);
    }
    Plan plan = conditions.replan(loss, current());
    double[] policy = conditions.adapt(model.live().deterministic(plan.choice()));
    return new Proposal(plan.occupancy(), () -> policy);
  }

  /** The plan with a forecast over declared pairs; null if either is missing, or of no use. */
  public @Nullable Outlook outlook(double[] forecast) {
    return forecast.length == 0 || choice.isEmpty() || !model.choosesOutside()
        ? null
        : new Outlook(forecast, current());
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
