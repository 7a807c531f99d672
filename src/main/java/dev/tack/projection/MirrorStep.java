package dev.tack.projection;

import dev.tack.mdp.NotConvergedException;

/** Takes mirror steps, trying the quickest method first. One instance serves one thread. */
final class MirrorStep {
  private static final int ACTIVE_SET_ITERATIONS = 30;
  private static final int BRISK_ITERATIONS = 400;
  private static final int CAREFUL_ITERATIONS = 5000;

  private final NewtonSystem system;
  private final ActiveSetNewton activeSet;

  MirrorStep(FlowMatrix matrix, Hessian hessian) {
    system = new NewtonSystem(matrix, hessian);
    activeSet = new ActiveSetNewton(system);
  }

  /** Whether a step converges without the last resort. It cannot where the constraints conflict. */
  boolean converges(Point from, double[] g, Floor floor, double mass) {
    system.pose(floor, mass);
    return activeSet.run(from, g, ACTIVE_SET_ITERATIONS)
        || new InteriorPoint(system, InteriorPoint.Pace.BRISK)
            .run(from, g, activeSet, BRISK_ITERATIONS);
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
              + " iterations. Smaller steps help: plan fewer rounds, or use the algorithm auto.");
    }
    double[] log = system.z.clone();
    double[] logFloor = floor.log();
    for (int j = 0; floor.forgets() && j < log.length; j++) {
      log[j] = log[j] > logFloor[j] ? log[j] : logFloor[j];
    }
    return new Point(system.q.clone(), log, system.multiplier > 0);
  }
}
