package dev.tack.mdp;

import java.util.function.LongConsumer;

/**
 * How large an MDP may be.
 *
 * @param unrolled the most pairs, and the most transitions, once repeated for each step of a
 *     horizon
 * @param allocating is told the bytes of each large block before it is allocated, and may refuse it
 */
public record SizeLimits(
    int nameLength, int states, int transitions, int unrolled, LongConsumer allocating) {
  /** No limit but the size of an array. */
  public static final SizeLimits NONE =
      new SizeLimits(
          Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, bytes -> {});

  public SizeLimits announcingTo(LongConsumer listener) {
    return new SizeLimits(nameLength, states, transitions, unrolled, listener);
  }

  /**
   * For a program that has the heap to itself. A transition takes about 200 bytes while it is
   * analysed.
   */
  public static SizeLimits ofHeap() {
    int rows = (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 200);
    return new SizeLimits(Integer.MAX_VALUE, rows, rows, rows, bytes -> {});
  }
}
