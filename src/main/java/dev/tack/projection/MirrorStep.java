package dev.tack.projection;

import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Vectors;

/** Takes mirror steps, trying the quickest method first. One instance serves one thread. */
final class MirrorStep {

  /** How long each method is tried before the next. Set by trial; a usual step takes under ten. */
  private static final int ACTIVE_SET_ITERATIONS = 30;

  private static final int PROBING_ITERATIONS = 60;
  private static final int BRISK_ITERATIONS = 400;
  private static final int CAREFUL_ITERATIONS = 5000;

  private static final int MANY_AT_FLOOR = 1000;
  private static final double LONG_STEP = 2;

  private final NewtonSystem system;
  private final ActiveSetNewton activeSet;

  MirrorStep(FlowMatrix matrix, Hessian hessian) {
    system = new NewtonSystem(matrix, hessian);
    activeSet = new ActiveSetNewton(system);
  }

  /** Whether a short search finds a measure that meets the constraints. */
  boolean isFeasible(Point from, double[] g, Floor floor, double mass) {
    system.pose(floor, mass);
    return new InteriorPoint(system, InteriorPoint.Pace.PROBING)
        .run(from, g, activeSet, PROBING_ITERATIONS);
  }

  private boolean converges(Point from, double[] g, Floor floor, double mass) {
    system.pose(floor, mass);
    return (!isHard(from, g, floor) && activeSet.run(from, g, ACTIVE_SET_ITERATIONS))
        || new InteriorPoint(system, InteriorPoint.Pace.BRISK)
            .run(from, g, activeSet, BRISK_ITERATIONS);
  }

  /**
   * With many pairs at their floors, a long step makes the active set change for dozens of
   * iterations.
   */
  private static boolean isHard(Point from, double[] g, Floor floor) {
    if (g.length < MANY_AT_FLOOR || Vectors.maxAbs(g) < LONG_STEP) {
      return false;
    }
    int atFloor = 0;
    for (int j = 0; j < g.length; j++) {
      atFloor += from.log()[j] <= floor.log()[j] ? 1 : 0;
    }
    return atFloor >= MANY_AT_FLOOR;
  }

  Point solve(Point from, double[] g, Floor floor, double mass) {
    boolean solved =
        converges(from, g, floor, mass)
            || new InteriorPoint(system, InteriorPoint.Pace.CAREFUL)
                .run(from, g, activeSet, CAREFUL_ITERATIONS);
    SolverCounts.record(system.iterations, system.factorisations, solved);
    if (!solved) {
      throw new NotConvergedException(
          "A mirror step did not converge in "
              + system.iterations
              + " iterations. Plan fewer rounds, which makes the steps smaller, or use the"
              + " algorithm auto, which goes on without such a step.");
    }
    double[] log = system.z.clone();
    if (floor.forgets()) {
      double[] logFloor = floor.log();
      for (int j = 0; j < log.length; j++) {
        log[j] = Math.max(log[j], logFloor[j]);
      }
    }
    return new Point(system.q.clone(), log, system.multiplier > 0);
  }
}
