package dev.tack.numeric.sparse;

/** Column j has the entries {@code first[j]..first[j+1])}. */
record ColumnMatrix(int[] first, int[] row, double[] value) implements SparseMatrix {
  int columns() {
    return first.length - 1;
  }

  @Override
  public void addProduct(double[] x, double[] y) {
    for (int j = 0; j < columns(); j++) {
      double amount = x[j];
      for (int e = first[j], end = first[j + 1]; e < end; e++) {
        y[row[e]] += value[e] * amount;
      }
    }
  }

  @Override
  public void addTransposedProduct(double[] y, double[] x) {
    for (int j = 0; j < columns(); j++) {
      double sum = 0;
      for (int e = first[j], end = first[j + 1]; e < end; e++) {
        sum += value[e] * y[row[e]];
      }
      x[j] += sum;
    }
  }
}
