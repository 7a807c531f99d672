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

  public Ledger(Model model, StateStore state) {
    this.model = model;
    mass = state.slot("mass");
    occupancy = state.slot("occupancy");
    total = state.slot("total");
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
  public Outcome play(double[] played, Supplier<double[]> policy, Loss loss) {
    double stationary = Vectors.dot(played, loss.live());
    double expected = stationary;
    if (model.kind() == ModelKind.INFINITE_HORIZON) {
      double[] flow = model.whole().flow(mass(), policy.get());
      expected = Vectors.dot(flow, loss.declared());
      mass.set(model.whole().advance(flow));
    }
    double moved = Vectors.distance(occupancy.get(), played);
    occupancy.set(played);
    return new Outcome(expected, stationary, moved);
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
