package dev.tack.numeric.sparse;

/** A matrix that is only multiplied with. It may be shared between threads. */
public sealed interface SparseMatrix permits ColumnMatrix, QuadMatrix {
  /** How full a matrix of this pattern is when packed: from 0 to 1. */
  static double density(int[] first, int[] row) {
    return QuadMatrix.density(new ColumnMatrix(first, row, new double[0]));
  }

  /** The most memory that a matrix of at least this density takes. */
  static long bytes(long entries, double density) {
    return (long) (9.0 * (double) entries / Math.max(density, QuadMatrix.leastDensity(entries)));
  }

  /** Takes the matrix by columns, and packs it if neighbouring columns share enough rows. */
  static SparseMatrix of(int[] first, int[] row, double[] value) {
    ColumnMatrix plain = new ColumnMatrix(first, row, value);
    return QuadMatrix.packs(plain) ? QuadMatrix.of(plain) : plain;
  }

  /** Adds Mx to y. */
  void addProduct(double[] x, double[] y);

  /** Adds Mᵀy to x. */
  void addTransposedProduct(double[] y, double[] x);
}
