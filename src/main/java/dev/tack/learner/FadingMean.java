package dev.tack.learner;

import dev.tack.sparse.Vectors;

/** A mean that forgets: mean += (x − mean) / min(k, memory). */
final class FadingMean {
  private final double span;
  private final Memory.Slot mean;

  FadingMean(double span, Memory memory) {
    this.span = span;
    mean = memory.slot();
  }

  /** Takes the k-th value. */
  void add(double k, double[] value) {
    double count = Math.min(k, span);
    if (count <= 1) {
      mean.set(value);
      return;
    }
    double[] next = mean.get().clone();
    for (int j = 0; j < next.length; j++) {
      next[j] += (value[j] - next[j]) / count;
    }
    mean.set(next);
  }

  void rescale(double factor) {
    mean.set(Vectors.times(factor, mean.get()));
  }

  /** Empty before the first value. */
  double[] get() {
    return mean.get();
  }

  /** How a planner on this mean is shown to users. */
  String plannerName() {
    return span == 1
        ? "plan on the last loss"
        : Double.isInfinite(span)
            ? "plan on the mean of all losses"
            : "plan on the last " + (long) span + " losses";
  }
}
