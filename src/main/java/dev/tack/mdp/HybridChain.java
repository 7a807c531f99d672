package dev.tack.mdp;

import dev.tack.numeric.Lazy;
import dev.tack.numeric.chain.Chain;
import dev.tack.numeric.chain.Dynamics;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * For a chain whose factor fits but is costly: it iterates briefly, and factorises if that is not
 * enough.
 */
final class HybridChain implements Chain {

  /** A short try, as the factor is there to fall back on. */
  private static final int RESTARTS = 4;

  private static final int ITERATIONS = 100;

  private final Chain iterative;
  private final Supplier<Chain> factored;
  private Chain current;
  private double[] policy = {};
  private int anchor;

  HybridChain(Dynamics dynamics, Supplier<Chain> factored) {
    iterative = new IterativeChain(dynamics, RESTARTS, ITERATIONS);
    this.factored = new Lazy<>(factored);
    current = iterative;
  }

  @Override
  public void prepare(double[] newPolicy, int newAnchor) {
    policy = newPolicy;
    anchor = newAnchor;
    current = iterative;
    iterative.prepare(policy, anchor);
  }

  @Override
  public double[] values(double[] cost) {
    return solve(chain -> chain.values(cost));
  }

  @Override
  public double[] visits(double[] start) {
    return solve(chain -> chain.visits(start));
  }

  @Override
  public double accuracy() {
    return current.accuracy();
  }

  private double[] solve(Function<Chain, double[]> solver) {
    try {
      return solver.apply(current);
    } catch (NotConvergedException tooSlow) {
      current = factored.get();
      current.prepare(policy, anchor);
      return solver.apply(current);
    }
  }
}
