package dev.tack.projection;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/**
 * The iterate of a mirror step and its Newton equations, which both methods share.
 *
 * <p>The solution is q = max(floor, exp z) with z = ln q₀ − g + Bᵀv − λ. z is updated by its
 * changes, as v may be far larger and would cost digits. The dense row Σq = mass borders the sparse
 * Hessian.
 */
final class NewtonSystem {
  /** The largest relative residual, |Aq − b| / (|A|q + |b|), of a finished step. */
  static final double TOLERANCE = 1e-9;

  /** A state with less flow than this always counts as balanced. */
  private static final double NEGLIGIBLE_FLOW = 1e-180;

  /** A smaller relative residual is rounding error, which must not drown the rare states' own. */
  private static final double SETTLED = 1e-13;

  /** A v beyond this leaves more rounding error than the tolerance. */
  private static final double EXCURSION = 1e5;

  final FlowMatrix matrix;
  final double[] z;
  final double[] q;

  /** The slope of each q in its z, as the equations take it. */
  final double[] weight;

  /** After {@link #measure}, b − Bq. After {@link #solve}, the change in v. */
  final double[] residual;

  double[] logFloor = {};
  double multiplier;
  int iterations;
  int factorisations;

  private final Hessian hessian;
  private final double[] scale;

  /** Scratch, over the rows of the split matrix. */
  private final double[] split;

  private final double[] border;
  private final double[] borderSolution;
  private final double[] potential;
  private double[] origin = {};
  private double[] gradient = {};
  private double peak;
  private double mass;
  private double massResidual;
  private double weightSum;
  private boolean borderKnown;
  private boolean borderSolved;

  NewtonSystem(FlowMatrix matrix, Hessian hessian) {
    this.matrix = matrix;
    this.hessian = hessian;
    z = new double[matrix.columns()];
    q = new double[z.length];
    weight = new double[z.length];
    residual = new double[matrix.rows()];
    scale = new double[residual.length];
    split = new double[2 * residual.length];
    potential = new double[residual.length];
    border = new double[residual.length];
    borderSolution = new double[residual.length];
  }

  /** Takes a new problem. The mass is exact for infinite horizon, and otherwise a cap. */
  void pose(Floor floor, double newMass) {
    hessian.reset();
    logFloor = floor.log();
    mass = newMass;
    iterations = 0;
    factorisations = 0;
  }

  /** Sets v and λ to zero. */
  void restart(Point from, double[] g) {
    multiplier = 0;
    peak = 0;
    origin = from.log();
    gradient = g;
    Arrays.fill(potential, 0);
    for (int j = 0; j < z.length; j++) {
      z[j] = origin[j] - g[j];
    }
  }

  /** Returns a way back to the present z, v and λ. */
  Runnable mark() {
    double[] oldZ = z.clone();
    double[] oldPotential = potential.clone();
    double oldMultiplier = multiplier;
    return () -> {
      System.arraycopy(oldZ, 0, z, 0, z.length);
      System.arraycopy(oldPotential, 0, potential, 0, potential.length);
      multiplier = oldMultiplier;
    };
  }

  /**
   * An excursion of v leaves its rounding error in z. Once v is back, z is computed afresh from it.
   */
  private void shedRounding() {
    double size = Math.abs(multiplier);
    for (double value : potential) {
      size = Math.abs(value) > size ? Math.abs(value) : size;
    }
    if (peak > EXCURSION && size < peak / 16) {
      Arrays.setAll(z, j -> origin[j] - gradient[j] + matrix.dotColumn(j, potential) - multiplier);
      peak = 0;
    }
    peak = Math.max(peak, size);
  }

  /** Sets the residuals from q, and returns the largest relative one; NaN if q has overflowed. */
  double measure() {
    multiply(q);
    double total = Vectors.sum(q);
    double[] target = matrix.target();
    double error = 0;
    for (int i = 0; i < scale.length; i++) {
      double enters = target[i] - split[i];
      double leaves = split[scale.length + i];
      double difference = enters - leaves;
      scale[i] = enters + (leaves + NEGLIGIBLE_FLOW);
      double relative = Math.abs(difference) / scale[i];
      residual[i] = relative > SETTLED ? difference : 0;
      error = relative > error ? relative : error;
    }
    massResidual = mass - total;
    if (matrix.singular() || multiplier > 0 || massResidual < 0) {
      double relative = Math.abs(massResidual) / (mass + total);
      massResidual = relative > SETTLED ? massResidual : 0;
      error = Math.max(error, relative);
    }
    return total < 1e250 ? error : Double.NaN;
  }

  private void multiply(double[] x) {
    Arrays.fill(split, 0);
    matrix.split().addProduct(x, split);
  }

  /** Sets the change in each z that the last solution asks for, given what they have in common. */
  void change(double shift, double[] change) {
    Arrays.fill(change, shift);
    System.arraycopy(residual, 0, split, 0, residual.length);
    System.arraycopy(residual, 0, split, residual.length, residual.length);
    matrix.split().addTransposedProduct(split, change);
  }

  /** Counts into the residuals a change in q that will come about even if z stays. */
  void expect(double[] change) {
    multiply(change);
    for (int i = 0; i < residual.length; i++) {
      residual[i] -= split[i] + split[residual.length + i];
    }
    massResidual -= Vectors.sum(change);
  }

  boolean reusable() {
    return hessian.reusable();
  }

  /** Takes the current weights. They go with the q that was last measured. */
  void factor() {
    factorisations++;
    hessian.prepare(weight);
    borderKnown = false;
    if (mass < Polytope.NO_CAP) {
      weightSum = Vectors.sum(weight);
      // For infinite horizon Bq vanishes with the error, so leaving it out keeps Newton's order.
      borderSolved = matrix.singular() && Arrays.equals(weight, q);
      if (borderSolved) {
        Arrays.fill(borderSolution, 0);
      }
    }
  }

  /**
   * Solves for the change in v and moves λ, which a cap keeps from going negative.
   *
   * @param error how far the iterate is from the solution, at most 1
   * @param slight for infinite horizon, a common change below this is found without the border
   * @return the change that all z have in common
   */
  double solve(double error, double slight) {
    iterations++;
    shedRounding();
    double shift = direction(error, slight);
    Vectors.addScaled(potential, 1, residual);
    return shift;
  }

  private double direction(double error, double slight) {
    double tolerance = Math.max(0.1 * TOLERANCE, 0.3 * Math.min(0.01, error) * error);
    hessian.solve(residual, scale, tolerance);
    if (mass == Polytope.NO_CAP) {
      return 0;
    }
    if (!borderKnown) {
      if (matrix.singular() && Math.abs(massResidual) < slight * weightSum) {
        multiplier -= massResidual / weightSum;
        return massResidual / weightSum;
      }
      multiply(weight);
      for (int i = 0; i < border.length; i++) {
        border[i] = split[i] + split[border.length + i];
      }
      borderKnown = true;
    }
    double slack = massResidual - Vectors.dot(border, residual);
    if (!matrix.singular() && multiplier == 0 && slack >= 0) {
      return 0;
    }
    if (!borderSolved) {
      System.arraycopy(border, 0, borderSolution, 0, border.length);
      hessian.solve(borderSolution, scale, Math.min(tolerance, 1e-4));
      borderSolved = true;
    }
    double shift =
        slack / Math.max(weightSum - Vectors.dot(border, borderSolution), 1e-14 * weightSum);
    shift = matrix.singular() ? shift : Math.min(shift, multiplier);
    Vectors.addScaled(residual, -shift, borderSolution);
    multiplier -= shift;
    return shift;
  }

  /**
   * The ln q up to which a pair stays small beside the flow through every state that it touches.
   */
  double headroom(int pair) {
    double least = 1;
    for (int e = matrix.first()[pair]; e < matrix.first()[pair + 1]; e++) {
      double room = scale[matrix.row()[e]] / Math.abs(matrix.value()[e]);
      least = room < least ? room : least;
    }
    return Exp.roughLog(least) - 2;
  }
}
