package dev.tack.evaluation;

import dev.tack.engine.Ledger;
import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Plan;
import dev.tack.state.StateStore;
import dev.tack.strategy.Proposal;

/** Follows one sequence of policies through a run's rounds, and keeps its account. */
final class ComparatorRun {
  private final Model model;
  private final boolean continuing;
  private final Ledger ledger;
  private double[] policy = {};
  private double[] declared = {};
  private double[] occupancy = {};
  private double policyChange;

  ComparatorRun(Model model) {
    this.model = model;
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    ledger = new Ledger(model, new StateStore());
  }

  /** Plays a plan from now on, and outside the live states what is best for a declared loss. */
  void switchTo(Plan plan, double[] loss) {
    double[] chosen = model.live().deterministic(plan.choice());
    switchTo(
        chosen,
        plan.occupancy(),
        ledger.outsideLive()
            ? model.toDeclared(chosen, loss, plan)
            : continuing ? model.toDeclared(chosen) : chosen);
  }

  /** The declared policy is read for infinite horizon only. */
  void switchTo(double[] newPolicy, double[] newOccupancy, double[] newDeclared) {
    int[] firstPair = model.live().firstPair();
    double largest = 0;
    for (int x = 0; policy.length > 0 && x + 1 < firstPair.length; x++) {
      double change = 0;
      for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
        change += Math.abs(newPolicy[j] - policy[j]);
      }
      largest = Math.max(largest, change);
    }
    policyChange += largest;
    policy = newPolicy;
    declared = newDeclared;
    occupancy = newOccupancy;
  }

  /** Plays a round from its start, going round what is closed in it. Returns what that lost. */
  Outcome play(PlayedRound round) {
    Conditions conditions = round.conditions();
    Proposal played = new Proposal(occupancy, () -> policy).under(conditions, model);
    Outcome outcome =
        ledger.play(
            played.occupancy(),
            () -> conditions.closesAny() ? conditions.withoutClosed(declared.clone()) : declared,
            round.loss());
    ledger.book(outcome);
    return outcome;
  }

  Benchmark result() {
    return new Benchmark(ledger.total(), policyChange);
  }
}
