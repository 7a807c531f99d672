package dev.tack.evaluation;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A client's policy, once it is known to have an expected loss.
 *
 * @param declared the policy, in which states that it says nothing of have the model's fixed choice
 */
record SuppliedPolicy(double[] declared, double[] occupancy) {
  private static final double ROUNDING = 1e-6;

  /** Refuses a policy that may never end, risks a dead end, or leaves out a state that it needs. */
  static SuppliedPolicy of(Model model, Hindsight.Piece piece) {
    Mdp mdp = model.mdp();
    String which = "The policy from round " + piece.from();
    double[] declared = model.toDeclared(model.live().uniformPolicy());
    double[] safeShare = new double[mdp.steps() * mdp.states().size()];
    BitSet risky = new BitSet();
    for (int place = 0; place < safeShare.length; place++) {
      int x = place % mdp.states().size();
      int offset = place / mdp.states().size() * mdp.pairs();
      int from = offset + mdp.firstPair()[x];
      int to = offset + mdp.firstPair()[x + 1];
      double total = 0;
      for (int j = from; j < to; j++) {
        double given = piece.policy()[j % piece.policy().length];
        total += given;
        safeShare[place] += model.usable(j) ? given : 0;
      }
      risky.set(place, total - safeShare[place] > ROUNDING);
      for (int j = from; safeShare[place] > 0 && j < to; j++) {
        declared[j] =
            model.usable(j) ? piece.policy()[j % piece.policy().length] / safeShare[place] : 0;
      }
    }
    double[] occupancy =
        model
            .occupancyIfDefined(declared)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        which
                            + (model.kind() == ModelKind.SSP
                                ? " may never reach a goal, so it has no expected loss."
                                : " has no single long run from the start, so it has no stationary"
                                    + " loss.")));
    BitSet faulty =
        model.kind() == ModelKind.INFINITE_HORIZON ? model.reachedUnder(declared) : new BitSet();
    faulty.and(risky);
    IntStream.range(0, occupancy.length)
        .filter(j -> occupancy[j] > 0)
        .map(j -> model.placeOf(model.live().state(j)))
        .filter(place -> Math.abs(safeShare[place] - 1) > ROUNDING)
        .forEach(faulty::set);
    if (!faulty.isEmpty()) {
      int place = faulty.nextSetBit(0);
      throw new InvalidInputException(
          String.format(
              "%s gives the safe actions of state %s the probability %s. It must be 1 in every"
                  + " state that the policy visits.",
              which,
              Words.quote(mdp.states().get(place % mdp.states().size())),
              Words.number(safeShare[place])));
    }
    return new SuppliedPolicy(declared, occupancy);
  }
}
