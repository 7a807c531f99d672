package dev.tack.learn.meta;

import dev.tack.learn.state.Slot;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;

/**
 * The SSP meta-learner (Zhao, Li and Zhou, 2022, after Chen, Luo and Wei, 2021), in which each base
 * learner has its own rate ε. Its step is meta(p, g) = p·exp(−ε(g + λ)), with the λ that makes it
 * sum to 1. It starts at p̂ ∝ ε², plays meta(p̂, M), and moves to meta(p̂, h + cε(h − M)²). A
 * learner whose rate is 0 is left out.
 */
public final class MultiScaleHedge implements MetaLearner {
  private static final int MAX_EVALUATIONS = 2000;

  private final double[] rate;
  private final double correction;
  private final double logFloor;
  private final Slot logWeight;

  /** No weight falls below {@code floor}, or below half an even share if that is less. */
  public MultiScaleHedge(double[] rate, double correction, double floor, Slot logWeight) {
    this.rate = rate;
    this.correction = correction;
    this.logWeight = logWeight;
    logFloor = FastMath.log(Math.min(floor, 0.5 / rate.length));
  }

  @Override
  public void start() {
    double total = FastMath.log(Vectors.dot(rate, rate));
    logWeight.set(Arrays.stream(rate).map(epsilon -> 2 * FastMath.log(epsilon) - total).toArray());
  }

  @Override
  public double[] weights(long round, double hintError, double[] predicted) {
    return normalised(step(predicted));
  }

  /** The weights p̂, which are those to play when there is neither a prediction nor a floor. */
  public double[] current() {
    return normalised(logWeight.get());
  }

  private static double[] normalised(double[] logs) {
    return Hedge.softMin(Vectors.times(-1, logs), 1);
  }

  @Override
  public void update(double[] losses, double[] predicted) {
    double[] g = new double[rate.length];
    for (int i = 0; i < g.length; i++) {
      double surprise = losses[i] - predicted[i];
      g[i] = losses[i] + correction * rate[i] * surprise * surprise;
    }
    logWeight.set(step(g));
  }

  private double[] step(double[] g) {
    double[] moved = new double[g.length];
    UnivariateFunction logSum =
        lambda -> {
          double top = Double.NEGATIVE_INFINITY;
          for (int i = 0; i < g.length; i++) {
            moved[i] = Math.max(logFloor, logWeight.get()[i] - rate[i] * (g[i] + lambda));
            top = Math.max(top, moved[i]);
          }
          double sum = 0;
          for (double log : moved) {
            sum += log > top - 50 ? FastMath.exp(log - top) : 0;
          }
          return top + FastMath.log(sum);
        };
    double unit = 1 / Vectors.maxAbs(rate);
    double low = -Vectors.maxAbs(g) - unit;
    double high = -low;
    while (logSum.value(low) < 0) {
      low *= 2;
    }
    while (logSum.value(high) > 0) {
      high *= 2;
    }
    double lambda =
        new BrentSolver(1e-15, 1e-14 * unit, 1e-15).solve(MAX_EVALUATIONS, logSum, low, high);
    double excess = logSum.value(lambda);
    return Arrays.stream(moved).map(log -> log - excess).toArray();
  }
}
