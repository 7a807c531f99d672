package dev.tack.learn.scenario;

import dev.tack.formula.Grid;
import dev.tack.formula.Variable;
import java.util.Arrays;

/** Reads values that are known on a grid at many points between, linearly in each variable. */
final class Interpolation {
  private final Grid grid;
  private final double[][] points;
  private final int[] corner;
  private final double[][] above;
  private final double[] result;

  /** Takes an array for each variable, which the caller fills with the points. */
  Interpolation(Grid grid, double[][] points, int width) {
    this.grid = grid;
    this.points = points;
    corner = new int[width];
    above = new double[points.length][width];
    result = new double[width];
  }

  /**
   * The values at some of the points. One that is out of bounds has that of the nearest, and the
   * penalty if its action is allowed.
   *
   * @param offset where the grid's values begin
   */
  double[] of(double[] values, int offset, int from, int to, double[] allowed) {
    Arrays.fill(corner, from, to, offset);
    Arrays.fill(result, from, to, 0);
    for (int v = 0; v < points.length; v++) {
      locate(v, from, to, allowed);
    }
    if (points.length == 1 && grid.size() > 1) {
      double[] share = above[0];
      for (int i = from; i < to; i++) {
        result[i] += (1 - share[i]) * values[corner[i]] + share[i] * values[corner[i] + 1];
      }
    } else {
      for (int i = from; i < to; i++) {
        result[i] += at(values, corner[i], 0, i);
      }
    }
    return result;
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

  private double at(double[] values, int index, int v, int i) {
    if (v == points.length) {
      return values[index];
    }
    double share = above[v][i];
    double low = at(values, index, v + 1, i);
    return share <= 0
        ? low
        : (1 - share) * low + share * at(values, index + grid.stride(v), v + 1, i);
  }
}
