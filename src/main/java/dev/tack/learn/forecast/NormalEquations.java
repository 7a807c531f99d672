package dev.tack.learn.forecast;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;

/**
 * The sums of a weighted least-squares problem, as a stretch of a longer array: the inputs'
 * products with each other, row by row of the lower triangle, and then with each output.
 */
public record NormalEquations(int inputs, int outputs) {
  public int size() {
    return products() + inputs * outputs;
  }

  private int products() {
    return inputs * (inputs + 1) / 2;
  }

  /** Adds one case, whose inputs and outputs begin at the given places of their arrays. */
  public void add(double[] sums, int at, double[] x, int xAt, double[] y, int yAt, double weight) {
    int place = at;
    for (int i = 0; i < inputs + outputs; i++) {
      double factor = weight * (i < inputs ? x[xAt + i] : y[yAt + i - inputs]);
      int length = Math.min(i + 1, inputs);
      for (int j = 0; j < length; j++) {
        sums[place + j] += factor * x[xAt + j];
      }
      place += length;
    }
  }

  /** Each input's sum of squares times a factor, and never 0. */
  public double[] ridge(double[] sums, double factor) {
    double[] ridge = new double[inputs];
    Arrays.setAll(ridge, i -> factor * sums[i * (i + 3) / 2] + 1e-6);
    return ridge;
  }

  /**
   * The coefficients, output after output, with each drawn toward a centre by its ridge.
   *
   * @param centre one for each input, the same for all outputs
   */
  public double[] solve(double[] sums, int at, double[] ridge, double[] centre) {
    double[][] matrix = new double[inputs][inputs];
    for (int i = 0, place = at; i < inputs; i++) {
      for (int j = 0; j <= i; j++, place++) {
        matrix[i][j] = sums[place];
        matrix[j][i] = sums[place];
      }
      matrix[i][i] = matrix[i][i] * (1 + 1e-9) + ridge[i];
    }
    DecompositionSolver solver =
        new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 1, 0).getSolver();
    double[] coefficients = new double[inputs * outputs];
    double[] side = new double[inputs];
    for (int output = 0; output < outputs; output++) {
      int from = at + products() + output * inputs;
      Arrays.setAll(side, i -> sums[from + i] + ridge[i] * centre[i]);
      System.arraycopy(
          solver.solve(new ArrayRealVector(side, false)).toArray(),
          0,
          coefficients,
          output * inputs,
          inputs);
    }
    return coefficients;
  }

  /** The sum of products of two stretches as long as the inputs. */
  double predict(double[] coefficients, int at, double[] x, int xAt) {
    double sum = 0;
    for (int i = 0; coefficients.length > 0 && i < inputs; i++) {
      sum += coefficients[at + i] * x[xAt + i];
    }
    return sum;
  }

  /**
   * By how much coefficients that were solved for with a ridge around 0 lower the one output's sum
   * of squares.
   */
  double explained(double[] sums, int at, double[] coefficients, double[] ridge) {
    double sum = 0;
    for (int i = 0; i < inputs; i++) {
      sum += coefficients[i] * (sums[at + products() + i] + ridge[i] * coefficients[i]);
    }
    return sum;
  }
}
