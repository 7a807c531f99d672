package dev.tack.learn.meta;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/**
 * AdaHedge (de Rooij, van Erven, Grünwald and Koolen, 2014), which takes its rate from the summed
 * mixability gaps Δ and so needs neither the number of rounds nor the size of the losses. Here the
 * losses and Δ also fade, so that it can follow a change, and the rate is boldness · ln N / Δ.
 *
 * <p>An expert that sleeps has no weight and is credited with the mixture's loss.
 */
public final class AdaHedge {
  /** exp(−this) is lost beside 1. */
  private static final double NEGLIGIBLE = 40;

  private final double kept;
  private final double boldness;
  private final int size;
  private final Slot total;
  private final Slot gap;

  /** An expert that joins later starts level with the mixture. */
  public AdaHedge(double span, double boldness, List<String> experts, StateStore state) {
    kept = 1 - 1 / span;
    this.boldness = boldness;
    size = experts.size();
    total = state.slot("total", experts, 0);
    gap = state.slot("gap");
  }

  private double[] total() {
    return total.isEmpty() ? new double[size] : total.get();
  }

  /**
   * The weights, with a handicap added to each expert's losses. An infinite one puts it to sleep.
   */
  public double[] weights(double[] handicap) {
    double[] score = total().clone();
    Vectors.addScaled(score, 1, handicap);
    return Hedge.softMin(score, rate(handicap));
  }

  /** Takes the losses of the round that was played with {@code weights(handicap)}. */
  public void update(double[] handicap, double[] weights, double[] losses) {
    double mixed = Vectors.dot(weights, losses);
    double[] before = total().clone();
    Vectors.addScaled(before, 1, handicap);
    double[] after = before.clone();
    double[] past = total();
    double[] next = new double[losses.length];
    for (int i = 0; i < losses.length; i++) {
      double excess = handicap[i] < Double.POSITIVE_INFINITY ? losses[i] - mixed : 0;
      after[i] += excess;
      next[i] = kept * past[i] + excess;
    }
    double rate = rate(handicap);
    gap.set(kept * gap.scalar() + Math.max(0, softLeast(before, rate) - softLeast(after, rate)));
    total.set(next);
  }

  /** −ln Σ exp(−rate · score) / rate. Its fall in a round is the mixability gap. */
  private static double softLeast(double[] score, double rate) {
    double least = StatUtils.min(score);
    double sum = 0;
    for (double value : score) {
      double depth = value == least ? 0 : rate * (value - least);
      sum += depth < NEGLIGIBLE ? FastMath.exp(-depth) : 0;
    }
    return least - FastMath.log(sum) / rate;
  }

  public void rescale(double factor) {
    total.set(Vectors.times(factor, total.get()));
    gap.set(factor * gap.scalar());
  }

  private double rate(double[] handicap) {
    int awake = 0;
    for (double value : handicap) {
      awake += value < Double.POSITIVE_INFINITY ? 1 : 0;
    }
    return boldness * FastMath.log(Math.max(2, awake)) / gap.scalar();
  }
}
