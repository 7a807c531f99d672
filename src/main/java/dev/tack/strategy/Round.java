package dev.tack.strategy;

/**
 * The round that is being decided or learnt from.
 *
 * @param number from 1
 * @param release the release of Tack that first handled it. What a later release added to a learner
 *     sits out the rounds of earlier ones, so replaying them gives the policies that were handed
 *     out.
 */
public record Round(long number, int release) {
  /** Raise it in each release that changes what a learner decides. */
  public static final int THIS_RELEASE = 2;

  public boolean since(int firstRelease) {
    return release >= firstRelease;
  }
}
