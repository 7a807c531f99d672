package dev.tack.learn.meta;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import org.apache.commons.math3.util.FastMath;

/** Optimistic Hedge (Rakhlin and Sridharan, 2013): p ∝ exp(−ε(Σh + M)). */
public final class Hedge implements MetaLearner {
  /** The rate ε. */
  public interface Rate {
    double at(long round, double hintError);
  }

  private final int size;
  private final Rate rate;
  private final Slot total;

  public Hedge(int size, Rate rate, StateStore state) {
    this.size = size;
    this.rate = rate;
    total = state.slot("total");
  }

  @Override
  public void start() {
    total.set(new double[size]);
  }

  @Override
  public double[] weights(long round, double hintError, double[] predicted) {
    double[] score = total.get().clone();
    Vectors.addScaled(score, 1, predicted);
    return softMin(score, rate.at(round, hintError));
  }

  @Override
  public void update(double[] losses, double[] predicted) {
    double[] sum = total.get().clone();
    Vectors.addScaled(sum, 1, losses);
    total.set(sum);
  }

  /**
   * Weights ∝ exp(−rate · score). An infinite score gets none; an infinite rate picks the least.
   */
  static double[] softMin(double[] score, double rate) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : score) {
      least = Math.min(least, value);
    }
    double[] weights = new double[score.length];
    for (int i = 0; i < score.length; i++) {
      if (score[i] < Double.POSITIVE_INFINITY) {
        weights[i] = score[i] == least ? 1 : FastMath.exp(-rate * (score[i] - least));
      }
    }
    return Vectors.over(weights, Vectors.sum(weights));
  }
}
