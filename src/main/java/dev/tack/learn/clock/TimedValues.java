package dev.tack.learn.clock;

/**
 * One row of readings or forecasts, as a user gives it.
 *
 * @param key its member's; empty in a single session, and for a forecast that is for all
 * @param time in seconds since 1970
 * @param length for how many seconds it holds; 0 if nothing says so, and {@link #WHOLE_STEP} if it
 *     replaces all that its step has
 * @param values the signals and then the features, with NaN for those that it lacks
 * @param atLeast whether its signals are lower bounds, but for the known ones
 */
public record TimedValues(String key, long time, long length, double[] values, boolean atLeast) {
  public static final long WHOLE_STEP = -1;

  /** No value may be larger, so that sums of squares cannot overflow. */
  public static final double LARGEST = 1e15;

  public TimedValues whole() {
    return new TimedValues(key, time, WHOLE_STEP, values, atLeast);
  }

  public TimedValues with(double[] others) {
    return new TimedValues(key, time, length, others, atLeast);
  }
}
