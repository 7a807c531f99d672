package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.numeric.Vectors;
import dev.tack.round.Report;
import dev.tack.round.Round;

/** A mean that forgets: mean += (x − mean) / min(k, memory). */
public final class FadingMean {
  private final double span;
  private final Slot mean;

  public FadingMean(double span, Slot mean) {
    this.span = span;
    this.mean = mean;
  }

  /** Takes the k-th value. One that is given for all steps at once is repeated for each. */
  public void add(double k, double[] value) {
    move(Math.min(k, span), value);
  }

  /** Takes a round's value, which counts for less if it is late. */
  public void add(double k, double[] value, Round round) {
    move(Math.min(k, span) / round.faded(span), value);
  }

  private void move(double count, double[] value) {
    if (count <= 1 || mean.isEmpty()) {
      mean.set(value);
      return;
    }
    double[] next = Vectors.repeat(mean.get(), value.length).clone();
    double[] whole = Vectors.repeat(value, next.length);
    for (int j = 0; j < next.length; j++) {
      next[j] += (whole[j] - next[j]) / count;
    }
    mean.set(next);
  }

  /** For a mean in a unit that has changed. What then exceeds the unit is held to it. */
  public void rescale(double factor) {
    double[] next = Vectors.times(factor, mean.get());
    for (int j = 0; factor > 1 && j < next.length; j++) {
      next[j] = Math.max(-1, Math.min(1, next[j]));
    }
    mean.set(next);
  }

  /** Empty before the first value. */
  public double[] get() {
    return mean.get();
  }

  /** How a planner on this mean is shown to users. */
  public Report.Member describePlanner() {
    return new Report.Member(
        plannerId(span),
        span == 1
            ? "plan on the last loss"
            : Double.isInfinite(span)
                ? "plan on the mean of all losses"
                : "plan on the last " + (long) span + " losses",
        span == 1
            ? "Expects the last round to repeat."
            : Double.isInfinite(span)
                ? "Expects the average of all rounds so far."
                : "Expects the average of about the last " + (long) span + " rounds.",
        true);
  }

  /** The id of a planner on a mean of this span. */
  public static String plannerId(double span) {
    return "mean/" + (Double.isInfinite(span) ? "all" : Long.toString((long) span));
  }
}
