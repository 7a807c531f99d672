package dev.tack.numeric.sparse;

import java.util.Arrays;

/**
 * A matrix whose columns are packed in fours, each four with the union of their rows. One state's
 * actions often lead to the same states, and then each index that is read serves four entries.
 *
 * <p>Quad k has the rows {@code first[k]..first[k+1])}, each with four values. The last quad ends
 * at the last column, with zeros where it overlaps the one before.
 */
record QuadMatrix(int columns, int[] first, int[] row, double[] value) implements SparseMatrix {
  /** A matrix with more entries than this is packed only if that takes no more memory. */
  private static final long LARGE = 500_000;

  /** Packing pays if at least this share of the packed values are entries. */
  static double leastDensity(long entries) {
    return entries > LARGE ? 0.75 : 0.5;
  }

  static boolean packs(ColumnMatrix plain) {
    return density(plain) >= leastDensity(plain.row().length);
  }

  static double density(ColumnMatrix plain) {
    int rows = plain.columns() < 4 ? 0 : pack(plain, new int[quads(plain) + 1], (e, j, at) -> {});
    return rows == 0 ? 0 : Math.min(1, plain.row().length / (4.0 * rows));
  }

  static QuadMatrix of(ColumnMatrix plain) {
    int[] first = new int[quads(plain) + 1];
    int[] row = new int[pack(plain, first, (e, j, at) -> {})];
    double[] value = new double[4 * row.length];
    pack(
        plain,
        first,
        (e, j, at) -> {
          row[at] = plain.row()[e];
          value[4 * at + j - firstColumn(j / 4, plain.columns())] += plain.value()[e];
        });
    return new QuadMatrix(plain.columns(), first, row, value);
  }

  private interface Placer {
    void place(int entry, int column, int packedRow);
  }

  /** Gives each entry its packed row, notes where the quads start, and counts those rows. */
  private static int pack(ColumnMatrix plain, int[] first, Placer placer) {
    int[] packed = new int[Arrays.stream(plain.row()).max().orElse(0) + 1];
    Arrays.fill(packed, -1);
    int rows = 0;
    for (int j = 0; j < plain.columns(); j++) {
      for (int e = plain.first()[j]; e < plain.first()[j + 1]; e++) {
        int i = plain.row()[e];
        packed[i] = packed[i] < first[j / 4] ? rows++ : packed[i];
        placer.place(e, j, packed[i]);
      }
      first[j / 4 + 1] = rows;
    }
    return rows;
  }

  private static int quads(ColumnMatrix plain) {
    return (plain.columns() + 3) / 4;
  }

  private static int firstColumn(int quad, int columns) {
    return Math.min(4 * quad, columns - 4);
  }

  @Override
  public void addProduct(double[] x, double[] y) {
    for (int k = 0; k + 1 < first.length; k++) {
      int j = firstColumn(k, columns);
      double x0 = x[j];
      double x1 = x[j + 1];
      double x2 = x[j + 2];
      double x3 = x[j + 3];
      for (int r = first[k], end = first[k + 1]; r < end; r++) {
        y[row[r]] +=
            (value[4 * r] * x0 + value[4 * r + 1] * x1)
                + (value[4 * r + 2] * x2 + value[4 * r + 3] * x3);
      }
    }
  }

  @Override
  public void addTransposedProduct(double[] y, double[] x) {
    for (int k = 0; k + 1 < first.length; k++) {
      double x0 = 0;
      double x1 = 0;
      double x2 = 0;
      double x3 = 0;
      for (int r = first[k], end = first[k + 1]; r < end; r++) {
        double amount = y[row[r]];
        x0 += value[4 * r] * amount;
        x1 += value[4 * r + 1] * amount;
        x2 += value[4 * r + 2] * amount;
        x3 += value[4 * r + 3] * amount;
      }
      int j = firstColumn(k, columns);
      x[j] += x0;
      x[j + 1] += x1;
      x[j + 2] += x2;
      x[j + 3] += x3;
    }
  }
}
