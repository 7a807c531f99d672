package dev.tack.projection;

/**
 * The usual way through a mirror step: Newton's method on q and v together, with no line search.
 *
 * <p>Each q is linearised at its own point y, which starts at the old, feasible measure and follows
 * z. Where z leaps up, y rises only as far as the linear model foresaw, so one pair's overshoot
 * does not shorten the step of the others. A pair at its floor has no slope, so it is lent one that
 * fades with the error. Near the solution the last factorisation is used again.
 */
final class ActiveSetNewton {
  private static final double FREE_RISE = 0.6;
  private static final double LENT_SHARE = 0.1;
  private static final double REUSE_BELOW = 1e-3;
  private static final double REUSE_IF_FALLING_BY = 0.1;

  private final NewtonSystem system;
  private final double[] y;

  ActiveSetNewton(NewtonSystem system) {
    this.system = system;
    y = new double[system.z.length];
  }

  /** Runs from the old measure, and says whether it converged. */
  boolean run(Point from, double[] g, int iterations) {
    system.restart(from, g);
    System.arraycopy(from.log(), 0, y, 0, y.length);
    System.arraycopy(from.q(), 0, system.q, 0, y.length);
    return iterate(false, iterations);
  }

  /** Runs from the system's own z. */
  boolean finish(int iterations) {
    for (int j = 0; j < y.length; j++) {
      y[j] = system.z[j];
      system.q[j] = Exp.of(Math.min(Exp.LARGEST, Math.max(y[j], system.logFloor[j])));
    }
    return iterate(true, iterations);
  }

  private boolean iterate(boolean startsLevel, int iterations) {
    boolean level = startsLevel;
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
      level = move(system.solve(error));
    }
    return false;
  }

  private void weigh(double error) {
    double[] q = system.q;
    double[] logFloor = system.logFloor;
    double[] weight = system.weight;
    double lent = LENT_SHARE * error;
    for (int j = 0; j < y.length; j++) {
      double depth = logFloor[j] - y[j];
      weight[j] = depth > 0 ? q[j] * lent / (1 + depth) : q[j];
    }
  }

  private void expectCatchUp() {
    double[] z = system.z;
    for (int j = 0; j < y.length; j++) {
      if (z[j] != y[j]) {
        system.expect(j, system.weight[j] * (z[j] - y[j]));
      }
    }
  }

  /** Moves z, y and q, and says whether every y is level with its z. */
  private boolean move(double shift) {
    double[] z = system.z;
    double[] q = system.q;
    double[] logFloor = system.logFloor;
    boolean level = true;
    for (int j = 0; j < y.length; j++) {
      double next = z[j] + system.matrix.dotColumn(j, system.residual) + shift;
      z[j] = next;
      double floor = logFloor[j];
      double ceiling = (y[j] > floor ? y[j] : floor) + FREE_RISE;
      if (!(next <= ceiling)) {
        next = restrain(j, next, ceiling);
        level &= next == z[j];
      }
      y[j] = next;
      q[j] = Exp.of(next > floor ? next : floor);
    }
    return level;
  }

  private double restrain(int j, double next, double ceiling) {
    double foreseen = system.weight[j] / system.q[j] * (next - y[j]) - FREE_RISE;
    double beyond = Math.max(0, Math.min(next - ceiling, foreseen));
    double most = Math.max(ceiling + Exp.roughLog(1 + beyond), system.headroom(j) + FREE_RISE);
    return Math.min(next, Math.min(most, Exp.LARGEST));
  }
}
