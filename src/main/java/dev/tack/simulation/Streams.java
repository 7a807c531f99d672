package dev.tack.simulation;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Loss streams in [0, 1] for the paper's worlds. */
public final class Streams {
  private final Model model;
  private final long seed;

  public Streams(Model model, long seed) {
    this.model = model;
    this.seed = seed;
  }

  /**
   * The paper's: each state has one free action, drawn anew every period. A ring's two ways take
   * turns.
   */
  public LossStream abrupt(int period) {
    return round -> piece((round - 1) / period);
  }

  /** Coin flips whose odds, 0.3 or 0.7, are drawn anew every period. */
  public LossStream noisy(int period) {
    return round ->
        flips(
            round,
            Arrays.stream(piece((round - 1) / period)).map(loss -> 0.3 + 0.4 * loss).toArray());
  }

  /**
   * Coin flips whose odds swing between 0.1 and 0.9 every 400 rounds, each pair with its own phase.
   */
  public LossStream drift() {
    double[] phases = LossStream.random(seed, 2, 0).doubles(model.mdp().pairs()).toArray();
    return round ->
        flips(
            round,
            Arrays.stream(phases)
                .map(phase -> 0.5 + 0.4 * StrictMath.sin(2 * Math.PI * (round / 400.0 + phase)))
                .toArray());
  }

  /** Each round nearly reverses the last, which defeats planning on it. */
  public LossStream alternating() {
    double[] even = piece(0);
    double[] odd = Arrays.stream(even).map(loss -> 0.9 - 0.8 * loss).toArray();
    return round -> round % 2 == 0 ? even : odd;
  }

  /** Coin flips whose odds, 0.2 or 0.8, repeat every seven rounds. */
  public LossStream seasonal() {
    return round ->
        flips(round, Arrays.stream(piece(round % 7)).map(loss -> 0.2 + 0.6 * loss).toArray());
  }

  /** Abrupt, then alternating, then drifting, for a third of the rounds each. */
  public LossStream changing(int rounds) {
    List<LossStream> parts = List.of(abrupt(50), alternating(), drift());
    return round -> parts.get((int) ((round - 1) * 3 / rounds % 3)).at(round);
  }

  private double[] piece(long number) {
    Mdp mdp = model.mdp();
    SplittableRandom random = LossStream.random(seed, 0, number);
    double[] loss = Vectors.filled(mdp.pairs(), 1);
    for (int x = 0; x < mdp.states().size(); x++) {
      int actions = mdp.firstPair()[x + 1] - mdp.firstPair()[x];
      if (actions > 0) {
        loss[
                mdp.firstPair()[x]
                    + (model.kind() == ModelKind.SSP
                        ? (int) (number % actions)
                        : random.nextInt(actions))] =
            0;
      }
    }
    return loss;
  }

  private double[] flips(long round, double[] odds) {
    SplittableRandom random = LossStream.random(seed, 1, round);
    return Arrays.stream(odds).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
  }
}
