package dev.tack.learn.strategy;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Follows a sequence of policies on a {@link Model}, and says what each round is charged. */
public final class Ledger {
  private final Model model;

  /** For infinite horizon, the distribution over declared states that the next round starts in. */
  private final Slot mass;

  private final Slot occupancy;

  /**
   * Of a round that has been played: its occupancy, its flow over declared pairs, and how far it
   * moved.
   */
  private final Slot played;

  private final Slot flow;
  private final Slot moved;

  public Ledger(Model model, StateStore state) {
    this.model = model;
    mass = state.slot("mass");
    occupancy = state.slot("occupancy");

    played = state.ofRound().slot("played");
    flow = state.ofRound().slot("flow");
    moved = state.ofRound().slot("moved");
  }

  /** Whether the next round's loss depends on what is done outside the live states. */
  public boolean outsideLive() {
    if (model.kind() != ModelKind.INFINITE_HORIZON || !model.choosesOutside()) {
      return false;
    }
    double[] outside = mass().clone();
    IntStream.range(0, model.live().states()).forEach(x -> outside[model.placeOf(x)] = 0);
    return Vectors.maxAbs(outside) > 0;
  }

  /** For infinite horizon, the mass in each live state; else empty. */
  public double[] liveMass() {
    double[] declared = mass();
    double[] live =
        new double[model.kind() == ModelKind.INFINITE_HORIZON ? model.live().states() : 0];
    Arrays.setAll(live, x -> declared[model.placeOf(x)]);
    return live;
  }

  public double[] mass() {
    return mass.isEmpty() ? model.mdp().start() : mass.get();
  }

  /** Plays a round, and returns what it lost. The declared policy is for infinite horizon only. */
  public Charge play(double[] measure, Supplier<double[]> policy, Loss loss) {
    begin(measure, policy);
    return lost(loss);
  }

  /** Plays a round whose loss is not known yet. */
  public void begin(double[] measure, Supplier<double[]> policy) {
    if (model.kind() == ModelKind.INFINITE_HORIZON) {
      flow.set(model.whole().flow(mass(), policy.get()));
      mass.set(model.whole().advance(flow.get()));
    }
    moved.set(Vectors.distance(occupancy.get(), measure));
    occupancy.set(measure);
    played.set(measure);
  }

  public Charge lost(Loss loss) {
    double stationary = Vectors.dot(played.get(), loss.live());
    return new Charge(
        flow.isEmpty() ? stationary : Vectors.dot(flow.get(), loss.declared()),
        stationary,
        moved.scalar());
  }

  /** What a round would lose, without playing it. */
  public double preview(double[] measure, Supplier<double[]> policy, Loss loss) {
    return model.kind() == ModelKind.INFINITE_HORIZON
        ? Vectors.dot(model.whole().flow(mass(), policy.get()), loss.declared())
        : Vectors.dot(measure, loss.live());
  }
}
