package dev.tack.evaluation;

import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Ledger;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Plan;
import dev.tack.round.Charge;
import dev.tack.round.Conditions;
import dev.tack.round.Trace;

/** Follows one sequence of policies through a run's rounds, and keeps its account. */
final class ComparatorRun {
  private final Model model;
  private final boolean continuing;
  private final Ledger ledger;
  private double[] policy = {};
  private double[] declared = {};
  private double[] occupancy = {};
  private double policyChange;
  private Charge total = Charge.ZERO;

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
  Charge play(Loss loss, Conditions conditions) {
    Proposal played = new Proposal(occupancy, () -> policy).under(conditions, model);
    Charge charge =
        ledger.play(
            played.occupancy(),
            () -> conditions.closesAny() ? conditions.withoutClosed(declared.clone()) : declared,
            loss);
    total = total.plus(charge);
    return charge;
  }

  /** The present policy's likeliest way from a round's start. */
  Trace trace(Conditions conditions) {
    return Trace.likeliest(
        model.mdp(), model.toDeclared(conditions.adapt(policy)), conditions.start());
  }

  Benchmark result() {
    return new Benchmark(Outcome.of(total), policyChange);
  }
}
