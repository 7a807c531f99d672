package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.chain.Dynamics;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The flow of one sequence of policies. In an episodic model that is each round's occupancy. For
 * infinite horizon it is μ(x)π(a|x), with the state distribution μ carried from round to round.
 */
final class Trajectory {
  /**
   * Where the real system is in the live states, as a round begins.
   *
   * @param arrived what of that has just come from the transient states; empty if none
   * @param astray whether the trajectories have lost track of it, and must set out from it anew
   */
  record Origin(double[] mass, double[] arrived, boolean astray) {}

  /** The accuracy to which flows balance. */
  private static final double ROUNDING = 1e-9;

  private final Dynamics live;
  private final boolean continuing;
  private final Slot mass;
  private final Slot flow;
  private final Slot longRun;
  private final Slot lastLongRun;
  private final Slot shift;

  Trajectory(Model model, StateStore state) {
    live = model.live();
    continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    mass = state.slot("mass");
    flow = state.ofRound().slot("flow");
    longRun = state.ofRound().slot("longRun");
    lastLongRun = state.slot("lastLongRun");
    shift = state.ofRound().slot("shift");
  }

  /** For the played policy's trajectory: how it stands to the real system's mass. */
  Origin origin(double[] real) {
    if (!continuing) {
      return new Origin(mass.isEmpty() ? live.start() : mass.get(), new double[0], false);
    }
    if (mass.isEmpty()
        || IntStream.range(0, real.length).anyMatch(x -> real[x] < mass.get()[x] - ROUNDING)) {
      return new Origin(real, new double[0], true);
    }
    double[] arrived = new double[real.length];
    Arrays.setAll(arrived, x -> Math.max(0, real[x] - mass.get()[x]));
    return new Origin(real, Vectors.sum(arrived) > ROUNDING ? arrived : new double[0], false);
  }

  /** Acts in proportion to a mixture of flows in the open round. */
  void follow(double[] mixture, Origin origin) {
    flow.set(continuing ? live.flow(from(origin), live.policy(mixture)) : mixture);
  }

  /** Plays a policy in the open round. One that has not run sets out from where the system is. */
  void follow(double[] occupancy, Supplier<double[]> policy, Origin origin) {
    flow.set(continuing ? live.flow(from(origin), policy.get()) : occupancy);
    longRun.set(continuing ? occupancy : new double[0]);
  }

  private double[] from(Origin origin) {
    if (mass.isEmpty() || origin.astray) {
      return origin.mass;
    }
    return origin.arrived.length == 0
        ? mass.get()
        : Vectors.plusRepeated(mass.get(), origin.arrived);
  }

  /** Sits the open round out. */
  void rest() {
    flow.clear();
    longRun.clear();
  }

  /** The round's flow; empty while it rests. */
  double[] flow() {
    return flow.get();
  }

  /** Moves on by the open round's flow. */
  void advance() {
    if (continuing) {
      mass.set(flow().length > 0 ? live.advance(flow()) : flow());
      boolean both = !longRun.isEmpty() && !lastLongRun.isEmpty();
      shift.set(both ? Math.min(1, Vectors.distance(longRun.get(), lastLongRun.get()) / 2) : 1);
      lastLongRun.set(longRun.get());
    }
  }

  /** By what share the round's long run differs from the one before. */
  double shift() {
    return shift.scalar();
  }

  double lostInTheLongRun(double[] loss) {
    return Vectors.dot(longRun.get(), loss);
  }

  double lost(double[] loss) {
    return Vectors.dot(flow(), loss);
  }

  /** Does something for each of so many trajectories, side by side in a large model. */
  static void forEach(Model model, int count, IntConsumer work) {
    boolean continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    Parallel.run(count, continuing ? 0.1 * model.live().entryState().length : 0, work);
  }
}
