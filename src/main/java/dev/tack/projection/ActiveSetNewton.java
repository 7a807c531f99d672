package dev.tack.projection;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/**
 * The usual way through a mirror step: Newton's method on q and v together, with no line search.
 *
 * <p>Each q is linearised at its own point y, which starts at the old, feasible measure and follows
 * z. Where z leaps up, y rises only as far as the linear model foresaw, so one pair's overshoot
 * does not shorten the step of the others. A pair at its floor has no slope, so it is lent one that
 * fades with the error. Near the solution the last factorisation is used again.
 */
final class ActiveSetNewton {

  /**
   * How far ln q may rise undamped. Like the constants below, it was set by trial on the
   * benchmarks, and changes the speed but not the solution.
   */
  private static final double FREE_RISE = 0.6;

  /** The slope that a pair below its floor is lent, as a share of the error. */
  private static final double LENT_SHARE = 0.1;

  /** A factor is used again while the error is below this, and falls by the next factor. */
  private static final double REUSE_BELOW = 1e-3;

  private static final double REUSE_IF_FALLING_BY = 0.1;

  /** What a common change in z does to the flows is left out below this share of the error. */
  private static final double SLIGHT_SHIFT = 0.15;

  private final NewtonSystem system;
  private final double[] y;

  /** ln q: each y, or its floor if that is higher. */
  private final double[] height;

  private final double[] scratch;

  ActiveSetNewton(NewtonSystem system) {
    this.system = system;
    y = new double[system.z.length];
    height = new double[y.length];
    scratch = new double[y.length];
  }

  /** Runs from the old measure, and says whether it converged. */
  boolean run(Point from, double[] g, int iterations) {
    system.restart(from, g);
    System.arraycopy(from.log(), 0, y, 0, y.length);
    System.arraycopy(from.q(), 0, system.q, 0, y.length);
    lift();
    return iterate(false, iterations);
  }

  /** Runs from the system's own z. */
  boolean finish(int iterations) {
    System.arraycopy(system.z, 0, y, 0, y.length);
    lift();
    Arrays.setAll(scratch, j -> Math.min(Exp.LARGEST, height[j]));
    Exp.of(scratch, system.q);
    return iterate(true, iterations);
  }

  private boolean iterate(boolean finishing, int iterations) {
    boolean level = finishing;
    double previous = 0;
    for (int iteration = 0; iteration < iterations; iteration++) {
      double residual = system.measure();
      if (Double.isNaN(residual)) {
        return false;
      }
      double error = level ? residual : 1;
      if (error <= NewtonSystem.TOLERANCE) {
        return true;
      }
      if (!(system.reusable() && error < REUSE_BELOW && error < REUSE_IF_FALLING_BY * previous)) {
        weigh(error);
        system.factor();
      }
      previous = error;
      if (!level) {
        expectCatchUp();
      }
      level = move(system.solve(error, finishing ? 0 : SLIGHT_SHIFT * error));
    }
    return false;
  }

  /** The slope is q, and q·lent / (1 + depth) below the floor. Without a branch, it vectorises. */
  private void weigh(double error) {
    double[] q = system.q;
    double[] weight = system.weight;
    double lent = LENT_SHARE * error;
    for (int j = 0; j < y.length; j++) {
      // 1 below the floor, and 0 above it.
      scratch[j] = Math.min(1, (height[j] - y[j]) * Double.MAX_VALUE);
    }
    for (int j = 0; j < y.length; j++) {
      weight[j] = (1 - scratch[j] + scratch[j] * lent) / (1 + (height[j] - y[j]));
    }
    for (int j = 0; j < y.length; j++) {
      weight[j] *= q[j];
    }
  }

  private void expectCatchUp() {
    double[] z = system.z;
    double[] weight = system.weight;
    for (int j = 0; j < y.length; j++) {
      scratch[j] = weight[j] * (z[j] - y[j]);
    }
    system.expect(scratch);
  }

  /** Moves z, y and q, and says whether every y is level with its z. */
  private boolean move(double shift) {
    double[] z = system.z;
    system.change(shift, scratch);
    Vectors.addScaled(z, 1, scratch);
    System.arraycopy(z, 0, scratch, 0, z.length);
    boolean level = true;
    for (int j = nextLeap(0); j < z.length; j = nextLeap(j + 1)) {
      scratch[j] = restrain(j, z[j], height[j] + FREE_RISE);
      level &= scratch[j] == z[j];
    }
    System.arraycopy(scratch, 0, y, 0, z.length);
    lift();
    Exp.of(height, system.q);
    return level;
  }

  /** The first pair from the given one on whose z has risen too far to be followed freely. */
  private int nextLeap(int from) {
    double[] z = system.z;
    int j = from;
    while (j < z.length && z[j] <= height[j] + FREE_RISE) {
      j++;
    }
    return j;
  }

  private void lift() {
    double[] logFloor = system.logFloor;
    for (int j = 0; j < y.length; j++) {
      height[j] = Math.max(y[j], logFloor[j]);
    }
  }

  private double restrain(int j, double next, double ceiling) {
    double foreseen = system.weight[j] / system.q[j] * (next - y[j]) - FREE_RISE;
    double beyond = Math.max(0, Math.min(next - ceiling, foreseen));
    double most = Math.max(ceiling + Exp.roughLog(1 + beyond), system.headroom(j) + FREE_RISE);
    return Math.min(next, Math.min(most, Exp.LARGEST));
  }
}
