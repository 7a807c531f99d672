package dev.tack.round;

import org.apache.commons.math3.util.FastMath;

/**
 * The round that is being decided or learnt from.
 *
 * @param number from 1
 * @param place its place among the rounds whose losses have come; its number, unless some are late
 * @param age how much older it is than the newest round whose loss has come; else 0
 * @param onCalendar its number, plus the rounds that the times show to be missing before it.
 *     Seasons go by this.
 */
public record Round(long number, long place, long age, long onCalendar) {
  /** A round whose earlier ones all have their losses. */
  public Round(long number) {
    this(number, number, 0, number);
  }

  /** What is left of its loss's weight in a mean of some span, by the time that it comes. */
  public double faded(double span) {
    return age == 0 ? 1 : FastMath.pow(1 - 1 / span, age);
  }
}
