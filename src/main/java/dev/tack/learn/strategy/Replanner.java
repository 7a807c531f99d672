package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.ValueIteration.Draft;
import dev.tack.projection.SolverCounts;
import dev.tack.round.Conditions;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a plan and makes it anew for each forecast of the loss, starting from the last one. */
public final class Replanner {
  private final Model model;
  private final Slot choice;
  private final Slot occupancy;

  /** Empty unless the plan is a draft, whose occupancy is an estimate. */
  private final Slot value;

  private final Slot failures;

  public Replanner(Model model, StateStore state) {
    this.model = model;
    choice = state.slot("choice");
    occupancy = state.slot("occupancy");
    value = state.slot("value");
    failures = state.slot("failures");
  }

  /** Before any forecast: the fast policy of an SSP, and the uniform policy elsewhere. */
  public static double[] firstOccupancy(Model model) {
    return model.kind() == ModelKind.SSP
        ? model.planner().fast().occupancy()
        : model.planner().occupancy(model.live().uniformPolicy());
  }

  public void start(double[] firstOccupancy) {
    choice.clear();
    value.clear();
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
      failures.set(failures.scalar() + 1);
    }
  }

  public long failures() {
    return (long) failures.scalar();
  }

  /** Plans for a forecast, or throws {@link NotConvergedException} and keeps the old plan. */
  public void plan(double[] forecast, int improvements) {
    Plan plan = model.planner().improve(forecast, current(), improvements).requireFinite();
    keep(plan.choice(), plan.occupancy(), new double[0]);
  }

  /** For infinite horizon: follows a forecast by so many sweeps of value iteration. */
  public void sweep(double[] forecast, int sweeps, double horizon) {
    Draft draft = model.planner().valueIteration().improve(forecast, draft(), sweeps, horizon);
    keep(draft.choice(), draft.occupancy(), draft.value());
  }

  /** For forecasts in a unit that has changed. Values that would grow are dropped. */
  public void rescale(double factor) {
    value.set(Vectors.times(factor > 1 ? 0 : factor, value.get()));
  }

  private void keep(int[] newChoice, double[] newOccupancy, double[] newValue) {
    double[] pairs = new double[newChoice.length];
    for (int x = 0; x < pairs.length; x++) {
      pairs[x] = newChoice[x];
    }
    choice.set(pairs);
    occupancy.set(newOccupancy);
    value.set(newValue);
  }

  public void copy(Replanner other) {
    choice.set(other.choice.get());
    occupancy.set(other.occupancy.get());
    value.set(other.value.get());
  }

  public double[] occupancy() {
    return occupancy.get();
  }

  public double[] policy() {
    boolean uniform = choice.get().length == 0 && model.kind() != ModelKind.SSP;
    return uniform ? model.live().uniformPolicy() : model.live().deterministic(choice());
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
  public @Nullable OutsideGuide guide(double[] forecast) {
    return forecast.length == 0 || choice.isEmpty() || !model.choosesOutside()
        ? null
        : new OutsideGuide(forecast, current());
  }

  private Plan current() {
    if (!value.isEmpty()) {
      try {
        return model.planner().finish(draft());
      } catch (NotConvergedException failure) {
        SolverCounts.recordFailedPlan();
        return model.planner().fast();
      }
    }
    return choice.isEmpty() ? model.planner().fast() : new Plan(choice(), occupancy.get());
  }

  private Draft draft() {
    return new Draft(
        value.isEmpty() ? new double[model.live().states()] : value.get(),
        choice(),
        occupancy.get());
  }

  private int[] choice() {
    double[] stored = choice.get();
    if (stored.length == 0) {
      return model.planner().fast().choice();
    }
    int[] pairs = new int[stored.length];
    for (int x = 0; x < pairs.length; x++) {
      pairs[x] = (int) stored[x];
    }
    return pairs;
  }
}
