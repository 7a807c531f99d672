package dev.tack.numeric.sparse;

import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A numeric LDLᵀ factorisation on a fixed pattern, in place and without allocation. One instance
 * serves one thread.
 *
 * <p>A pivot that cancellation has all but destroyed is raised to a small share of its diagonal
 * entry, so a semidefinite matrix gives a usable Newton direction.
 */
public abstract sealed class Cholesky permits PanelCholesky, FrontalCholesky {
  /**
   * What all factorisations on one pattern share.
   *
   * @param index where {@link #values} has the entry that joins two positions
   */
  public record Kernel(IntBinaryOperator index, Supplier<Cholesky> workspaces) {}

  /** Up to this many multiplications, a precomputed list of their targets beats dense fronts. */
  private static final double PANEL_FLOPS = 200_000;

  static final double LEAST_PIVOT_SHARE = 1e-15;

  /** The pattern as its kernel works best with it. */
  public static Elimination arrange(Elimination pattern) {
    return pattern.flops() <= PANEL_FLOPS ? pattern : Amalgamation.of(pattern);
  }

  public static Kernel on(Elimination pattern) {
    if (pattern.flops() <= PANEL_FLOPS) {
      Panels panels = new Panels(pattern);
      return new Kernel(panels::indexOf, () -> new PanelCholesky(panels));
    }
    FrontalCholesky.Fronts fronts = FrontalCholesky.Fronts.of(pattern);
    return new Kernel(pattern::indexOf, () -> new FrontalCholesky(pattern, fronts));
  }

  /** An estimate of one workspace's memory. */
  public static long bytes(Elimination pattern) {
    if (pattern.flops() <= PANEL_FLOPS) {
      return 16L * pattern.row().length + 64L * pattern.size();
    }
    int[] start = pattern.columnStart();
    long widest =
        IntStream.range(0, pattern.size()).map(k -> start[k + 1] - start[k]).max().orElse(0);
    return 8L * pattern.row().length + 16 * widest * widest;
  }

  /** The matrix. Zero it and add its entries, then call {@link #factor}. */
  public abstract double[] values();

  /** Factorises {@link #values}, whose diagonal must be positive. */
  public abstract void factor();

  /** Overwrites a right-hand side, given by position, with the solution. */
  public abstract void solve(double[] x);

  static double invert(double pivot, double least) {
    return 1 / (pivot > least ? pivot : least);
  }
}
