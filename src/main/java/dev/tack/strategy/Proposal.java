package dev.tack.strategy;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import java.util.function.Supplier;

/**
 * What a learner or an expert would play. The policy is made on demand, as episodic models seldom
 * need it.
 *
 * @param occupancy for infinite horizon, the stationary one, which a round's closures do not change
 */
public record Proposal(double[] occupancy, Supplier<double[]> policy) {
  /** The same, kept away from what is closed, and from where the round starts. */
  public Proposal under(Conditions conditions, Model model) {
    if (conditions.areUsual()) {
      return this;
    }
    double[] adapted = conditions.adapt(policy.get());
    return new Proposal(
        model.kind() == ModelKind.INFINITE_HORIZON ? occupancy : conditions.occupancy(adapted),
        () -> adapted);
  }
}
