package dev.tack.auto;

import dev.tack.mdp.Dynamics;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.function.Supplier;

/**
 * The flow of one sequence of policies. In an episodic model that is each round's occupancy. For
 * infinite horizon it is μ(x)π(a|x), with the state distribution μ carried from round to round.
 */
final class Trajectory {
  private final Dynamics live;
  private final boolean continuing;
  private final Slot mass;
  private final Slot flow;

  Trajectory(Model model, StateStore state) {
    live = model.live();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    mass = state.slot("mass");
    flow = state.slot("flow");
  }

  /** Acts in proportion to a mixture of flows in the open round. */
  void follow(double[] mixture) {
    follow(mixture, () -> live.policy(mixture), this);
  }

  /** Plays a policy in the open round. One that has not run sets out from where another is. */
  void follow(double[] occupancy, Supplier<double[]> policy, Trajectory origin) {
    double[] from = mass.get().length > 0 ? mass.get() : origin.mass.get();
    flow.set(
        continuing ? live.flow(from.length > 0 ? from : live.start(), policy.get()) : occupancy);
  }

  /** Sits the open round out. */
  void rest() {
    flow.clear();
  }

  /** The open round's flow; empty while it rests. */
  double[] flow() {
    return flow.get();
  }

  /** Closes the round, and returns what the flow lost. */
  double close(double[] loss) {
    if (continuing) {
      mass.set(flow().length > 0 ? live.advance(flow()) : flow());
    }
    return Vectors.dot(flow(), loss);
  }
}
