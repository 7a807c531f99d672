package dev.tack.strategy;

import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;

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
    double count = Math.min(k, span);
    if (count <= 1) {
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

  public void rescale(double factor) {
    mean.set(Vectors.times(factor, mean.get()));
  }

  /** Empty before the first value. */
  public double[] get() {
    return mean.get();
  }

  /** How a planner on this mean is shown to users. */
  public String plannerName() {
    return span == 1
        ? "plan on the last loss"
        : Double.isInfinite(span)
            ? "plan on the mean of all losses"
            : "plan on the last " + (long) span + " losses";
  }

  /** The id of a planner on a mean of this span. */
  public static String plannerId(double span) {
    return "mean/" + (Double.isInfinite(span) ? "all" : Long.toString((long) span));
  }
}
