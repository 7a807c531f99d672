package dev.tack.numeric.chain;

/** A loop-free model's equations are triangular, as its states are in topological order. */
public final class AcyclicChain implements Chain {
  private final Dynamics dynamics;
  private double[] policy = {};

  public AcyclicChain(Dynamics dynamics) {
    this.dynamics = dynamics;
  }

  @Override
  public void prepare(double[] policy, int anchor) {
    this.policy = policy;
  }

  @Override
  public double[] values(double[] cost) {
    double[] value = cost.clone();
    for (int j = policy.length - 1; j >= 0; j--) {
      int x = dynamics.state(j);
      for (int e = dynamics.firstEntry()[j] + 1; e < dynamics.firstEntry()[j + 1]; e++) {
        value[x] -= policy[j] * dynamics.entryValue()[e] * value[dynamics.entryState()[e]];
      }
    }
    return value;
  }

  @Override
  public double[] visits(double[] start) {
    double[] visits = start.clone();
    for (int j = 0; j < policy.length; j++) {
      if (policy[j] > 0) {
        double flow = policy[j] * visits[dynamics.state(j)];
        for (int e = dynamics.firstEntry()[j] + 1; e < dynamics.firstEntry()[j + 1]; e++) {
          visits[dynamics.entryState()[e]] -= flow * dynamics.entryValue()[e];
        }
      }
    }
    return visits;
  }
}
