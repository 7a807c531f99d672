package dev.tack.projection;

import dev.tack.numeric.Lazy;
import java.util.function.Supplier;

/**
 * For a Hessian whose factor fits but is costly. It iterates while that is the cheaper way, and
 * otherwise factorises for the rest of the mirror step.
 */
final class HybridHessian implements Hessian {
  private final IterativeHessian iterative;
  private final Supplier<Hessian> factored;
  private final int budget;
  private double[] weight = {};
  private boolean factorising;

  /** The budget is the number of iterations that cost as much as a factorisation. */
  HybridHessian(FlowMatrix matrix, Supplier<Hessian> factored, int budget) {
    iterative = new IterativeHessian(matrix);
    this.factored = new Lazy<>(factored);
    this.budget = budget;
  }

  @Override
  public void reset() {
    factorising = false;
  }

  @Override
  public void prepare(double[] newWeight) {
    weight = newWeight;
    (factorising ? factored.get() : iterative).prepare(newWeight);
  }

  @Override
  public void solve(double[] r, double[] scale, double tolerance) {
    if (!factorising) {
      double[] rhs = r.clone();
      if (iterative.converges(r, scale, tolerance, budget)) {
        return;
      }
      System.arraycopy(rhs, 0, r, 0, r.length);
      factorising = true;
      prepare(weight);
    }
    factored.get().solve(r, scale, tolerance);
  }

  @Override
  public boolean reusable() {
    return factorising;
  }
}
