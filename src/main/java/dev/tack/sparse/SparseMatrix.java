package dev.tack.sparse;

/** A matrix that is only multiplied with. It may be shared between threads. */
public sealed interface SparseMatrix permits ColumnMatrix, QuadMatrix {
  /** The most memory that an entry takes. */
  long BYTES_PER_ENTRY = 18;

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
