package dev.tack.numeric.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Vectors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseMatrixTest {
  /** Some columns are empty, and some name a row twice. */
  @ParameterizedTest
  @CsvSource({
    "3, 3, false",
    "3, 4, true",
    "3, 9, true",
    "4, 42, true",
    "4, 43, true",
    "500, 43, false"
  })
  void multipliesAsTheDenseMatrixDoes(int rows, int columns, boolean packed) {
    SplittableRandom random = new SplittableRandom(columns);
    RealMatrix dense = new Array2DRowRealMatrix(rows, columns);
    int[] first = new int[columns + 1];
    IntList row = new IntList();
    DoubleList value = new DoubleList();
    for (int j = 0; j < columns; j++) {
      for (int e = 0; e < (j % 5 == 1 ? 0 : 4); e++) {
        row.add(random.nextInt(rows));
        value.add(random.nextDouble(-1, 1));
        dense.addToEntry(row.get(row.size() - 1), j, value.get(row.size() - 1));
      }
      first[j + 1] = row.size();
    }
    SparseMatrix matrix = SparseMatrix.of(first, row.toArray(), value.toArray());
    assertThat(matrix instanceof QuadMatrix).isEqualTo(packed);

    double[] x = random.doubles(columns).toArray();
    double[] y = random.doubles(rows).toArray();
    double[] sum = y.clone();
    matrix.addProduct(x, sum);
    assertThat(sum).containsExactly(Vectors.plusRepeated(y, dense.operate(x)), within(1e-13));
    sum = x.clone();
    matrix.addTransposedProduct(y, sum);
    assertThat(sum).containsExactly(Vectors.plusRepeated(x, dense.preMultiply(y)), within(1e-13));
  }

  /** Each column has one entry, and so many of every four columns share their row. */
  @ParameterizedTest
  @CsvSource({"1000, 3, true", "600000, 3, false", "600000, 4, true", "1000, 1, false"})
  void aLargeMatrixIsPackedOnlyIfThatSavesMemory(int columns, int sharing, boolean packed) {
    int[] first = IntStream.rangeClosed(0, columns).toArray();
    int[] row = IntStream.range(0, columns).map(j -> j % 4 < sharing ? 0 : j % 4).toArray();
    SparseMatrix matrix = SparseMatrix.of(first, row, new double[columns]);
    assertThat(matrix instanceof QuadMatrix).isEqualTo(packed);
    long taken = matrix instanceof QuadMatrix quads ? 36L * quads.row().length : 12L * columns;
    assertThat(SparseMatrix.bytes(columns, SparseMatrix.density(first, row)))
        .isGreaterThanOrEqualTo(taken);
  }
}
