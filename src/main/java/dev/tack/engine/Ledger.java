package dev.tack.engine;

import dev.tack.evaluation.Outcome;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Loss;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The account of what a sequence of policies has lost, in the user's units. */
public final class Ledger {
  private final Model model;

  /** For infinite horizon, the distribution over declared states that the next round starts in. */
  private final Slot mass;

  private final Slot occupancy;
  private final Slot total;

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
    total = state.slot("total");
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
  double[] liveMass() {
    double[] declared = mass();
    double[] live =
        new double[model.kind() == ModelKind.INFINITE_HORIZON ? model.live().states() : 0];
    Arrays.setAll(live, x -> declared[model.placeOf(x)]);
    return live;
  }

  double[] mass() {
    return mass.isEmpty() ? model.mdp().start() : mass.get();
  }

  /** Plays a round, and returns what it lost. The declared policy is for infinite horizon only. */
  public Outcome play(double[] measure, Supplier<double[]> policy, Loss loss) {
    begin(measure, policy);
    return lost(loss);
  }

  /** Plays a round whose loss is not known yet. */
  void begin(double[] measure, Supplier<double[]> policy) {
    if (model.kind() == ModelKind.INFINITE_HORIZON) {
      flow.set(model.whole().flow(mass(), policy.get()));
      mass.set(model.whole().advance(flow.get()));
    }
    moved.set(Vectors.distance(occupancy.get(), measure));
    occupancy.set(measure);
    played.set(measure);
  }

  Outcome lost(Loss loss) {
    double stationary = Vectors.dot(played.get(), loss.live());
    return new Outcome(
        flow.isEmpty() ? stationary : Vectors.dot(flow.get(), loss.declared()),
        stationary,
        moved.scalar());
  }

  /** Adds a round to the total. */
  public void book(Outcome outcome) {
    Outcome sum = total().plus(outcome);
    if (!Double.isFinite(sum.expectedLoss() + sum.stationaryLoss() + sum.moved())) {
      throw new InvalidInputException(
          "The expected loss overflows. Give the losses in larger units.");
    }
    total.set(sum.expectedLoss(), sum.stationaryLoss(), sum.moved());
  }

  public Outcome total() {
    double[] sums = total.get();
    return total.isEmpty() ? Outcome.ZERO : new Outcome(sums[0], sums[1], sums[2]);
  }
}
