package dev.tack.mdp;

/**
 * The best action and the least expected loss in every declared state, step by step of a horizon.
 *
 * @param policy a declared policy
 * @param values each state's expected loss, and for infinite horizon its bias; NaN where no policy
 *     avoids a dead end, or none is best
 * @param gains for infinite horizon, each state's long-run loss a step; else empty
 */
public record Solution(double[] policy, double[] values, double[] gains) {
  /** The least expected loss from a distribution over declared states. */
  public double lossFrom(Mdp mdp, double[] start) {
    double loss = 0;
    for (int x = 0; x < start.length; x++) {
      if (start[x] > 0 && !Double.isFinite(values[x])) {
        throw new InvalidInputException(
            "From the start "
                + Words.quote(mdp.states().get(x))
                + " no policy is best: each may get stuck, or a negative loss can be repeated for"
                + " ever.");
      }
      loss += start[x] > 0 ? start[x] * (gains.length > 0 ? gains[x] : values[x]) : 0;
    }
    return loss;
  }

  /** The values, in which a goal has its end loss. */
  public double[] stateValues(Mdp mdp) {
    double[] endLoss = mdp.pricing().endLoss();
    double[] shown = values.clone();
    for (int at = 0; endLoss.length > 0 && at < shown.length; at++) {
      shown[at] += mdp.goals().get(at % endLoss.length) ? endLoss[at % endLoss.length] : 0;
    }
    return shown;
  }

  /** Each pair's value, step by step, if the best is done after it; NaN where it has none. */
  public double[] actionValues(Model model, double[] given) {
    Mdp mdp = model.mdp();
    double[] loss = mdp.pricing().withEndLoss(mdp, given);
    double[] result = new double[policy.length];
    for (int j = 0; j < result.length; j++) {
      int pair = j % mdp.pairs();
      double gain = gains.length > 0 ? gains[mdp.state(pair)] : 0;
      result[j] =
          model.usable(j)
              ? loss[j % loss.length]
                  - gain
                  + HorizonPlanner.onward(mdp, pair, j / mdp.pairs(), values)
              : Double.NaN;
    }
    return result;
  }
}
