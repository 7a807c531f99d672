package dev.tack.projection;

import dev.tack.numeric.sparse.Cholesky;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Newton's equations by a sparse Cholesky factorisation, assembled through a precomputed scatter.
 */
final class FactoredHessian implements Hessian {
  /**
   * What all workspaces share.
   *
   * @param scatter takes the weights to the Hessian's entries, as the kernel lays them out
   * @param diagonal where each state's own entry is
   */
  record Assembly(SparseMatrix scatter, int[] diagonal, Cholesky.Kernel kernel) {
    /** The number of products that add up to the Hessian. */
    static long terms(int[] firstEntry) {
      long terms = 0;
      for (int j = 0; j + 1 < firstEntry.length; j++) {
        long entries = (long) firstEntry[j + 1] - firstEntry[j];
        terms += entries * (entries + 1) / 2;
      }
      return terms;
    }

    static Assembly of(FlowMatrix matrix, Elimination pattern) {
      Cholesky.Kernel kernel = Cholesky.on(pattern);
      int[] first = new int[matrix.columns() + 1];
      int[] target = new int[(int) terms(matrix.first())];
      double[] product = new double[target.length];
      int t = 0;
      for (int j = 0; j < matrix.columns(); j++) {
        for (int a = matrix.first()[j]; a < matrix.first()[j + 1]; a++) {
          for (int b = a; b < matrix.first()[j + 1]; b++) {
            target[t] = kernel.index().applyAsInt(matrix.row()[a], matrix.row()[b]);
            product[t++] = matrix.value()[a] * matrix.value()[b];
          }
        }
        first[j + 1] = t;
      }
      return new Assembly(
          SparseMatrix.of(first, target, product),
          IntStream.range(0, matrix.rows()).map(i -> kernel.index().applyAsInt(i, i)).toArray(),
          kernel);
    }
  }

  private final SparseMatrix scatter;
  private final int[] diagonal;
  private final boolean singular;
  private final Cholesky cholesky;

  FactoredHessian(FlowMatrix matrix, Assembly assembly) {
    scatter = assembly.scatter;
    diagonal = assembly.diagonal;
    cholesky = assembly.kernel.workspaces().get();
    singular = matrix.singular();
  }

  @Override
  public void prepare(double[] weight) {
    double[] values = cholesky.values();
    Arrays.fill(values, 0);
    scatter.addProduct(weight, values);
    int heaviest = diagonal[0];
    for (int at : diagonal) {
      values[at] += RIDGE * values[at] + LEAST_DIAGONAL;
      heaviest = values[at] > values[heaviest] ? at : heaviest;
    }
    if (singular) {
      // Tying down one state removes the redundant row. The heaviest best absorbs rounding error.
      values[heaviest] *= 2;
    }
    cholesky.factor();
  }

  @Override
  public void solve(double[] r, double[] scale, double tolerance) {
    cholesky.solve(r);
  }

  @Override
  public boolean reusable() {
    return true;
  }
}
