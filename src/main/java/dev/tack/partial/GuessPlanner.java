package dev.tack.partial;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Replanner;
import dev.tack.strategy.Round;
import org.jspecify.annotations.Nullable;

/** Plans each round on a guess of its loss, and holds what it then plays. */
final class GuessPlanner {
  private final Model model;
  private final Replanner planner;
  private final Slot occupancy;
  private final Slot policy;
  private final Slot guess;

  GuessPlanner(Model model, StateStore state) {
    this.model = model;
    planner = new Replanner(model, state);
    occupancy = state.slot("played/occupancy");
    policy = state.slot("played/policy");
    guess = state.slot("guess");
  }

  void start() {
    planner.start(Replanner.firstOccupancy(model));
  }

  /**
   * Plays the best plan for a loss, shortened to so many typical episodes times the root of the
   * round.
   */
  void decide(Round round, Loss given, Conditions conditions, double episodes) {
    Loss loss = given.bounded(model);
    if (model.live().pairs() > 0) {
      planner.plan(loss.live(), Integer.MAX_VALUE);
    }
    Proposal proposal =
        planner.propose(conditions, loss::live).shortened(episodes, round, conditions, model);
    occupancy.set(proposal.occupancy());
    policy.set(proposal.policy().get());
    guess.set(model.choosesOutside() ? loss.declared() : new double[0]);
  }

  double[] occupancy() {
    return occupancy.get();
  }

  double[] policy() {
    return policy.get();
  }

  @Nullable Outlook outlook() {
    return planner.outlook(guess.get());
  }
}
