package dev.tack.round;

import dev.tack.mdp.InvalidInputException;

/**
 * What a round, or a series of them, is charged, in the user's units.
 *
 * @param expectedLoss for infinite horizon, from where earlier rounds left the system
 * @param stationaryLoss the same in the long run, which differs for infinite horizon only
 * @param moved how far the decision is from the previous round's
 */
public record Charge(double expectedLoss, double stationaryLoss, double moved) {
  public static final Charge ZERO = new Charge(0, 0, 0);

  /** Refuses a sum that overflows. */
  public Charge plus(Charge other) {
    Charge sum =
        new Charge(
            expectedLoss + other.expectedLoss,
            stationaryLoss + other.stationaryLoss,
            moved + other.moved);
    if (!Double.isFinite(sum.expectedLoss + sum.stationaryLoss + sum.moved)) {
      throw new InvalidInputException(
          "The expected loss overflows. Give the losses in larger units.");
    }
    return sum;
  }
}
