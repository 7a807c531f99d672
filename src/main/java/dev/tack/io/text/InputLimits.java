package dev.tack.io.text;

import dev.tack.mdp.LimitException;
import dev.tack.mdp.SizeLimits;
import java.util.function.LongConsumer;

/**
 * How much one request may hold.
 *
 * @param batchRounds the most rounds in one batch
 * @param numbers the most numbers, outside an MDP's transitions, in one request
 * @param allocating is told the bytes of what is about to be kept, and may refuse them
 */
public record InputLimits(
    SizeLimits mdp, int nesting, int batchRounds, long numbers, LongConsumer allocating) {
  /** For data that Tack itself has stored. */
  public static final InputLimits NONE =
      new InputLimits(SizeLimits.NONE, 100, Integer.MAX_VALUE, Long.MAX_VALUE, bytes -> {});

  public InputLimits announcingTo(LongConsumer listener) {
    return new InputLimits(mdp.announcingTo(listener), nesting, batchRounds, numbers, listener);
  }

  /** Announces so many numbers. */
  public void allocate(long count) {
    if (count > 0) {
      allocating.accept(Double.BYTES * count);
    }
  }

  /** Refuses a batch that would be too large once every round has all its numbers. */
  public void requireBatch(int rounds, long each) {
    if (rounds > batchRounds) {
      throw new LimitException("The batch has too many rounds", batchRounds, "batch-rounds");
    }
    if (rounds * each > numbers) {
      throw new LimitException(
          "The batch has too many numbers, at " + each + " a round", numbers, "numbers");
    }
  }

  /** Refuses a table that has too many rounds or numbers. So many rows make a round. */
  public void requireRows(int rows, int perRound, long each) {
    requireBatch(Math.max(1, rows / perRound), each);
    if (rows * each > numbers) {
      throw new LimitException(
          "The table has too many numbers, at " + each + " a row", numbers, "numbers");
    }
  }
}
