package dev.tack.strategy;

import org.apache.commons.math3.util.FastMath;

/**
 * The round that is being decided or learnt from.
 *
 * @param number from 1
 * @param release the release of Tack that first handled it. What a later release added to a learner
 *     sits out the rounds of earlier ones, so replaying them gives the policies that were handed
 *     out.
 * @param place its place among the rounds whose losses have come; its number, unless some are late
 * @param age how much older it is than the newest round whose loss has come; else 0
 */
public record Round(long number, int release, long place, long age) {
  /** Raise it in each release that changes what a learner decides. */
  public static final int THIS_RELEASE = 2;

  /** A round whose earlier ones all have their losses. */
  public Round(long number, int release) {
    this(number, release, number, 0);
  }

  public boolean since(int firstRelease) {
    return release >= firstRelease;
  }

  /** What is left of its loss's weight in a mean of some span, by the time that it comes. */
  public double faded(double span) {
    return age == 0 ? 1 : FastMath.pow(1 - 1 / span, age);
  }
}
