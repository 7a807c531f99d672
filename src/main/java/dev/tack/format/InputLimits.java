package dev.tack.format;

import dev.tack.mdp.SizeLimits;

/**
 * How much one request may hold.
 *
 * @param batchRounds the most rounds in one batch
 * @param numbers the most numbers, outside an MDP's transitions, in one request
 */
public record InputLimits(SizeLimits mdp, int nesting, int batchRounds, long numbers) {
  /** For data that Tack itself has stored. */
  public static final InputLimits NONE =
      new InputLimits(SizeLimits.NONE, 100, Integer.MAX_VALUE, Long.MAX_VALUE);
}
