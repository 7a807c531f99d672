package dev.tack.mdp;

/**
 * How large an MDP may be.
 *
 * @param unrolled the most pairs, and the most transitions, once repeated for each step of a
 *     horizon
 */
public record SizeLimits(int nameLength, int states, int transitions, int unrolled) {
  /** No limit but the size of an array. */
  public static final SizeLimits NONE =
      new SizeLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);
}
