package dev.tack.sparse;

import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A numeric LDLᵀ factorisation on a fixed pattern, in place and without allocation. One instance
 * serves one thread.
 *
 * <p>A pivot that cancellation has all but destroyed is raised to a small share of its diagonal
 * entry, so a semidefinite matrix gives a usable Newton direction.
 */
public abstract sealed class Cholesky permits ScatterCholesky, FrontalCholesky {
  /** Up to this many multiplications, a precomputed list of them beats dense kernels. */
  private static final double SCATTER_FLOPS = 200_000;

  private static final double LEAST_PIVOT_SHARE = 1e-15;

  final int size;
  final int[] columnStart;
  final int[] row;
  final double[] values;
  private final double[] leastPivot;

  Cholesky(Elimination pattern) {
    size = pattern.size();
    columnStart = pattern.columnStart();
    row = pattern.row();
    values = new double[row.length];
    leastPivot = new double[size];
  }

  /** The pattern as its kernel works best with it. */
  public static Elimination arrange(Elimination pattern) {
    return pattern.flops() <= SCATTER_FLOPS ? pattern : Amalgamation.of(pattern);
  }

  /** Prepares the pattern once, and returns a source of workspaces that share that work. */
  public static Supplier<Cholesky> on(Elimination pattern) {
    if (pattern.flops() <= SCATTER_FLOPS) {
      int[] targets = ScatterCholesky.targets(pattern);
      return () -> new ScatterCholesky(pattern, targets);
    }
    FrontalCholesky.Fronts fronts = FrontalCholesky.Fronts.of(pattern);
    return () -> new FrontalCholesky(pattern, fronts);
  }

  /** An estimate of one workspace's memory. */
  public static long bytes(Elimination pattern) {
    int[] start = pattern.columnStart();
    long widest =
        IntStream.range(0, pattern.size()).map(k -> start[k + 1] - start[k]).max().orElse(0);
    return 8L * pattern.row().length + 16 * widest * widest;
  }

  /** The lower triangle, laid out as the pattern's factor. Fill it, then call {@link #factor}. */
  public final double[] values() {
    return values;
  }

  /** Factorises {@link #values}, whose diagonal must be positive. */
  public final void factor() {
    for (int k = 0; k < size; k++) {
      leastPivot[k] = LEAST_PIVOT_SHARE * values[columnStart[k]];
    }
    eliminate();
  }

  /** Overwrites a right-hand side, given by position, with the solution. */
  public final void solve(double[] x) {
    for (int k = 0; k < size; k++) {
      double value = x[k];
      for (int e = columnStart[k] + 1, end = columnStart[k + 1]; e < end; e++) {
        x[row[e]] -= values[e] * value;
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      double value = x[k] * values[columnStart[k]];
      for (int e = columnStart[k + 1] - 1, first = columnStart[k]; e > first; e--) {
        value -= values[e] * x[row[e]];
      }
      x[k] = value;
    }
  }

  /** Leaves L below the diagonal, and the inverse of D on it. */
  abstract void eliminate();

  final double invert(int column, double pivot) {
    return 1 / (pivot > leastPivot[column] ? pivot : leastPivot[column]);
  }
}
