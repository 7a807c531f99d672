package dev.tack.learn.strategy;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.round.Conditions;
import dev.tack.round.Round;
import java.util.function.Supplier;

/**
 * What a learner or an expert would play. The policy is made on demand, as episodic models seldom
 * need it.
 *
 * @param occupancy for infinite horizon, the stationary one, which a round's closures do not change
 */
public record Proposal(double[] occupancy, Supplier<double[]> policy) {
  /** A weight that counts only in states with no other. */
  public static final double TRACE = 1e-250;

  /**
   * In an SSP no episode of {@code auto} is longer than this many typical ones, times the root of
   * the round.
   */
  public static final double LONGEST_EPISODE = 16;

  /**
   * In an SSP, mixes in the fast policy down to so many typical episodes, times the root of the
   * round.
   */
  public Proposal shortened(double episodes, Round round, Conditions conditions, Model model) {
    double longest = episodes * model.typicalEpisode() * Math.sqrt((double) round.number());
    double steps = model.kind() == ModelKind.SSP ? Vectors.sum(occupancy) : 0;
    if (steps <= longest) {
      return this;
    }
    double[] mixed = Vectors.times(longest / steps, occupancy);
    Vectors.addScaled(mixed, 1 - longest / steps, conditions.fast().occupancy());
    return new Proposal(mixed, new Lazy<>(() -> policyOf(mixed, policy.get(), model)));
  }

  /** The policy that has a flow, and follows another where the flow does not go. */
  public static double[] policyOf(double[] flow, double[] elsewhere, Model model) {
    double[] traced = flow.clone();
    Vectors.addScaled(traced, TRACE, elsewhere);
    return model.live().policy(traced);
  }

  /** This proposal, kept away from what is closed, and from where the round starts. */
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
