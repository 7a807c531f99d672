package dev.tack.evaluation;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import java.util.function.Supplier;

/**
 * The losses of a sequence of policies so far.
 *
 * @param mass for infinite horizon, the distribution over declared states that the next round
 *     starts in
 * @param occupancy the last round's; empty before the first
 */
record Ledger(double[] mass, double[] occupancy, Outcome last, Outcome total) {
  static Ledger open(Model model) {
    double[] mass =
        model.kind() == ModelKind.INFINITE_HORIZON ? model.mdp().start() : new double[0];
    return new Ledger(mass, new double[0], Outcome.ZERO, Outcome.ZERO);
  }

  /** The ledger one round on. The declared policy is asked for only for infinite horizon. */
  Ledger after(Model model, double[] played, Supplier<double[]> policy, double[] loss) {
    double stationary = Vectors.dot(played, model.toLive(loss));
    double expected = stationary;
    double[] next = mass;
    if (model.kind() == ModelKind.INFINITE_HORIZON) {
      double[] flow = model.whole().flow(mass, policy.get());
      expected = Vectors.dot(flow, loss);
      next = model.whole().advance(flow);
    }
    Outcome outcome = new Outcome(expected, stationary, Vectors.distance(occupancy, played));
    Outcome sum = total.plus(outcome);
    if (!Double.isFinite(sum.expectedLoss() + sum.stationaryLoss() + sum.moved())) {
      throw new InvalidInputException(
          "The expected loss overflows. Give the losses in larger units.");
    }
    return new Ledger(next, played, outcome, sum);
  }
}
