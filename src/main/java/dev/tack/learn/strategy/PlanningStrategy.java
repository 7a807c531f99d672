package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.round.Conditions;
import dev.tack.round.Round;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A strategy with one expert, which plays the best plan for a guess at the round's loss. */
public abstract class PlanningStrategy implements Strategy {
  protected final Model model;
  final Replanner planner;

  /** What it plays; empty where that is the planner's own plan. */
  private final Slot occupancy;

  private final Slot policy;
  private final Slot guess;

  protected PlanningStrategy(Model model, StateStore state) {
    this.model = model;
    planner = new Replanner(model, state);
    occupancy = state.slot("played/occupancy");
    policy = state.slot("played/policy");
    guess = state.slot("guess");
  }

  /** The parameters of one that plans on a mean of some span. */
  protected static Map<String, Double> memory(double span) {
    return Double.isInfinite(span) ? Map.of() : Map.of("memory", span);
  }

  @Override
  public final void start(Round round) {
    planner.start(Replanner.firstOccupancy(model));
  }

  /**
   * Plays the best plan for a loss, shortened to so many typical episodes times the root of the
   * round.
   */
  protected final void planOn(Loss given, Round round, Conditions conditions, double episodes) {
    Loss loss = given.bounded(model);
    if (model.live().pairs() > 0) {
      planner.plan(loss.live(), Integer.MAX_VALUE);
    }
    play(planner.propose(conditions, loss::live).shortened(episodes, round, conditions, model));
    guess.set(model.choosesOutside() ? loss.declared() : new double[0]);
  }

  /** Plays a proposal, or with none the planner's own plan. */
  final void play(@Nullable Proposal proposal) {
    occupancy.set(proposal == null ? new double[0] : proposal.occupancy());
    policy.set(proposal == null ? new double[0] : proposal.policy().get());
  }

  @Override
  public final double[] occupancy() {
    return occupancy.isEmpty() ? planner.occupancy() : occupancy.get();
  }

  @Override
  public final double[] policy() {
    return policy.isEmpty() ? planner.policy() : policy.get();
  }

  @Override
  public @Nullable OutsideGuide guide() {
    return planner.guide(guess.get());
  }
}
