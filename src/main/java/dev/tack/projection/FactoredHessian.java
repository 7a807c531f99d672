package dev.tack.projection;

import dev.tack.sparse.Cholesky;
import dev.tack.sparse.Elimination;
import java.util.Arrays;

/**
 * Newton's equations by a sparse Cholesky factorisation, assembled through a precomputed scatter.
 */
final class FactoredHessian implements Hessian {
  /**
   * Entry {@code target[t]} of the Hessian gains {@code product[t]} times the weight of {@code
   * pair[t]}.
   */
  record Scatter(int[] target, int[] pair, double[] product) {
    static long size(int[] firstEntry) {
      long size = 0;
      for (int j = 0; j + 1 < firstEntry.length; j++) {
        long entries = (long) firstEntry[j + 1] - firstEntry[j];
        size += entries * (entries + 1) / 2;
      }
      return size;
    }

    static Scatter of(FlowMatrix matrix, Elimination pattern) {
      int size = (int) size(matrix.first());
      Scatter scatter = new Scatter(new int[size], new int[size], new double[size]);
      int t = 0;
      for (int j = 0; j < matrix.columns(); j++) {
        for (int a = matrix.first()[j]; a < matrix.first()[j + 1]; a++) {
          for (int b = a; b < matrix.first()[j + 1]; b++) {
            scatter.target[t] = pattern.indexOf(matrix.row()[a], matrix.row()[b]);
            scatter.pair[t] = j;
            scatter.product[t++] = matrix.value()[a] * matrix.value()[b];
          }
        }
      }
      return scatter;
    }
  }

  private final Scatter scatter;
  private final int[] diagonal;
  private final boolean singular;
  private final Cholesky cholesky;

  FactoredHessian(FlowMatrix matrix, Elimination pattern, Scatter scatter, Cholesky cholesky) {
    this.scatter = scatter;
    this.cholesky = cholesky;
    diagonal = pattern.columnStart();
    singular = matrix.singular();
  }

  @Override
  public void prepare(double[] weight) {
    double[] values = cholesky.values();
    Arrays.fill(values, 0);
    int[] target = scatter.target;
    int[] pair = scatter.pair;
    double[] product = scatter.product;
    for (int t = 0; t < target.length; t++) {
      values[target[t]] += product[t] * weight[pair[t]];
    }
    int heaviest = 0;
    for (int k = 0; k + 1 < diagonal.length; k++) {
      int at = diagonal[k];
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
