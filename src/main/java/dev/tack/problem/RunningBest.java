package dev.tack.problem;

import dev.tack.round.PlayedRound;
import java.util.function.DoubleSupplier;

/** Follows the best fixed policy as rounds are added, without keeping them. */
public interface RunningBest {
  void add(PlayedRound round);

  /**
   * Gives what the rounds so far lose under the policy that is best when it is asked. It holds a
   * declared loss.
   */
  DoubleSupplier mark();

  /**
   * Chooses the policy for the rounds so far. If it returns true, all marks are void, and the
   * rounds must be added again.
   */
  boolean replan();
}
