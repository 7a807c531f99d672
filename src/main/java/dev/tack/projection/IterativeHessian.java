package dev.tack.projection;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/**
 * Newton's equations by conjugate gradients on the unit-diagonal Hessian, which is never formed.
 */
final class IterativeHessian implements Hessian {
  private static final int MAX_ITERATIONS = 2000;

  private final FlowMatrix matrix;
  private final double[] weight;
  private final double[] diagonal;
  private final double[] residual;
  private final double[] direction;
  private final double[] image;
  private int grounded;

  IterativeHessian(FlowMatrix matrix) {
    this.matrix = matrix;
    weight = new double[matrix.columns()];
    diagonal = new double[matrix.rows()];
    residual = new double[diagonal.length];
    direction = new double[diagonal.length];
    image = new double[diagonal.length];
  }

  @Override
  public void prepare(double[] newWeight) {
    System.arraycopy(newWeight, 0, weight, 0, weight.length);
    Arrays.fill(diagonal, LEAST_DIAGONAL);
    for (int j = 0; j < weight.length; j++) {
      for (int e = matrix.first()[j]; e < matrix.first()[j + 1]; e++) {
        diagonal[matrix.row()[e]] += weight[j] * matrix.value()[e] * matrix.value()[e];
      }
    }
    grounded = Vectors.argMax(diagonal);
  }

  @Override
  public void solve(double[] x, double[] scale, double tolerance) {
    // An inexact direction still serves, as Newton's method checks the true residual.
    converges(x, scale, tolerance, MAX_ITERATIONS);
  }

  boolean converges(double[] x, double[] scale, double tolerance, int iterations) {
    System.arraycopy(x, 0, residual, 0, x.length);
    Arrays.fill(x, 0);
    Arrays.fill(direction, 0);
    double previous = 1;
    for (int iteration = 0; iteration < iterations; iteration++) {
      double energy = 0;
      boolean done = iteration > 0;
      for (int i = 0; i < x.length; i++) {
        energy += residual[i] / diagonal[i] * residual[i];
        done &= Math.abs(residual[i]) <= tolerance * scale[i];
      }
      if (done || !(energy > 0)) {
        return true;
      }
      double beta = iteration == 0 ? 0 : energy / previous;
      previous = energy;
      for (int i = 0; i < x.length; i++) {
        direction[i] = residual[i] / diagonal[i] + beta * direction[i];
        image[i] = RIDGE * diagonal[i] * direction[i];
      }
      if (matrix.singular()) {
        image[grounded] = diagonal[grounded] * direction[grounded];
      }
      for (int j = 0; j < weight.length; j++) {
        matrix.addColumn(j, weight[j] * matrix.dotColumn(j, direction), image);
      }
      double alpha = energy / Vectors.dot(direction, image);
      if (!(alpha > 0 && alpha < Double.POSITIVE_INFINITY)) {
        return false;
      }
      Vectors.addScaled(x, alpha, direction);
      Vectors.addScaled(residual, -alpha, image);
    }
    return false;
  }

  @Override
  public boolean reusable() {
    return false;
  }
}
