package dev.tack.learn.auto;

import dev.tack.numeric.chain.Dynamics;

/**
 * Says what to do in the states that the trusted experts avoid, as a real system may still get
 * there.
 */
final class Steering {

  /**
   * A state whose mixed flow is below this share of some expert's is kept up by distrusted experts
   * alone. The leading planner's action makes up the difference. Set by trial.
   */
  private static final double TRUSTED_SHARE = 0.01;

  private Steering() {}

  /**
   * Where the system has more mass than the trusted experts have, the rest follows their policies.
   */
  static void guideStrays(Dynamics live, double[] flow, double[] mass, double[] trusted) {
    for (int x = 0; x < mass.length; x++) {
      double stray = mass[x] - live.mass(flow, x);
      for (int j = live.firstPair()[x]; stray > 0 && j < live.firstPair()[x + 1]; j++) {
        flow[j] += stray * trusted[j];
      }
    }
  }

  /**
   * Adds a plan to a flow where the mixture has little of the experts' own, and says whether the
   * mixture goes there at all.
   */
  static boolean addPlan(
      Dynamics live, double[] flow, double[] mixed, double[][] experts, double[] plan) {
    double[] most = new double[live.states()];
    for (double[] other : experts) {
      for (int x = 0; other.length > 0 && x < most.length; x++) {
        double mass = live.mass(other, x);
        most[x] = mass > most[x] ? mass : most[x];
      }
    }
    boolean visited = false;
    for (int x = 0; x < most.length; x++) {
      double mass = live.mass(mixed, x);
      double lack = TRUSTED_SHARE * most[x] - mass;
      for (int j = live.firstPair()[x]; lack > 0 && j < live.firstPair()[x + 1]; j++) {
        flow[j] += lack * plan[j];
        visited |= mass > 0;
      }
    }
    return visited;
  }
}
