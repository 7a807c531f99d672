package dev.tack.evaluation;

import dev.tack.api.PublicApi;
import dev.tack.round.Charge;

/**
 * What one round cost, in the user's units.
 *
 * @param expectedLoss the policy's expected loss; for infinite horizon, from where earlier rounds
 *     left it
 * @param stationaryLoss ⟨q,ℓ⟩, which is the expected loss in an episodic model
 * @param moved the L1 distance of q from the previous round's
 */
@PublicApi
public record Outcome(double expectedLoss, double stationaryLoss, double moved) {
  public static final Outcome ZERO = new Outcome(0, 0, 0);

  static Outcome of(Charge charge) {
    return new Outcome(charge.expectedLoss(), charge.stationaryLoss(), charge.moved());
  }

  public Outcome plus(Outcome other) {
    return new Outcome(
        expectedLoss + other.expectedLoss,
        stationaryLoss + other.stationaryLoss,
        moved + other.moved);
  }
}
