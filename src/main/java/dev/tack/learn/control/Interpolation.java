package dev.tack.learn.control;

import dev.tack.formula.Grid;
import dev.tack.formula.Variable;
import java.util.Arrays;

/** Reads values that are known on a grid at many points between, linearly in each variable. */
final class Interpolation {
  /**
   * With 2^20 added, a double's low 32 bits are its fraction and the next are its whole part. That
   * is much faster to read than by a cast.
   */
  private static final long FIXED_ZERO = Double.doubleToRawLongBits(0x1p20);

  private final Grid grid;
  private final double[][] points;
  private final int[] corner;
  private final double[][] above;
  private final double[] result;

  /** For each variable, the weight of the corner that those before it have chosen. */
  private final double[][] weights;

  /** Takes an array for each variable, which the caller fills with the points. */
  Interpolation(Grid grid, double[][] points, int width) {
    this.grid = grid;
    this.points = points;
    corner = new int[width];
    above = new double[points.length][width];
    result = new double[width];
    weights = new double[points.length + 1][width];
    Arrays.fill(weights[0], 1);
  }

  /**
   * The values at some of the points. One that is out of bounds has that of the nearest, and the
   * penalty if its action is allowed.
   *
   * @param offset where the grid's values begin
   */
  double[] of(double[] values, int offset, int from, int to, double[] allowed) {
    if (points.length == 1
        && grid.size() > 1
        && grid.size() < 1 << 20
        && alongOneVariable(values, offset, from, to)) {
      return result;
    }
    Arrays.fill(corner, from, to, offset);
    Arrays.fill(result, from, to, 0);
    for (int v = 0; v < points.length; v++) {
      locate(v, from, to, allowed);
    }
    addCorners(values, 0, 0, from, to);
    return result;
  }

  /** The usual case in one pass. It gives up at a point that is out of bounds. */
  private boolean alongOneVariable(double[] values, int offset, int from, int to) {
    Variable variable = grid.variables().get(0);
    double low = variable.from();
    double scale = 1 / variable.by();
    int top = grid.size() - 1;
    double[] point = points[0];
    for (int i = from; i < to; i++) {
      double place = (point[i] - low) * scale + 0x1p20;
      long bits = Double.doubleToRawLongBits(place) - FIXED_ZERO;
      if (bits < 0 || bits > (long) top << 32) {
        return false;
      }
      int below = Math.min((int) (bits >>> 32), top - 1);
      double share = place - Double.longBitsToDouble(FIXED_ZERO + ((long) below << 32));
      result[i] = (1 - share) * values[offset + below] + share * values[offset + below + 1];
    }
    return true;
  }

  private void locate(int v, int from, int to, double[] allowed) {
    Variable variable = grid.variables().get(v);
    double low = variable.from();
    double scale = 1 / variable.by();
    double top = variable.points() - 1;
    int last = Math.max(0, (int) top - 1);
    int stride = grid.stride(v);
    double[] point = points[v];
    double[] share = above[v];
    for (int i = from; i < to; i++) {
      double place = (point[i] - low) * scale;
      if (!(place >= 0 && place <= top)) {
        result[i] += allowed[i] == 0 || variable.holds(point[i]) ? 0 : ScenarioPlanner.PENALTY;
        place = place > 0 ? top : 0;
      }
      int below = Math.min((int) place, last);
      corner[i] += below * stride;
      // Rounding must not give a share to a neighbour, whose value may be the penalty.
      share[i] = place - below + 0x1p20 - 0x1p20;
    }
  }

  /** Adds the corners of each point's cell that the variables from one on lead to. */
  private void addCorners(double[] values, int v, int shift, int from, int to) {
    double[] weight = weights[v];
    if (v == points.length) {
      for (int i = from; i < to; i++) {
        result[i] += weight[i] * values[corner[i] + shift];
      }
      return;
    }
    double[] share = above[v];
    double[] next = weights[v + 1];
    for (int side = 0; side < Math.min(2, grid.variables().get(v).points()); side++) {
      double sign = 2 * side - 1;
      double base = 1 - side;
      for (int i = from; i < to; i++) {
        next[i] = weight[i] * (base + sign * share[i]);
      }
      addCorners(values, v + 1, shift + side * grid.stride(v), from, to);
    }
  }
}
