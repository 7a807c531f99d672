package dev.tack.mdp;

import static java.util.Objects.requireNonNullElse;

import dev.tack.numeric.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What an MDP's pairs pay for beside their {@code baseLoss}: amounts of named signals, and a loss
 * for where an episode ends.
 *
 * @param firstTerm pair j owns the terms {@code firstTerm[j]..firstTerm[j+1])}; empty without
 *     signals
 * @param signal each term's index into {@code signals}
 * @param endLoss for each state; empty if there is none
 */
public record Pricing(
    List<String> signals, int[] firstTerm, int[] signal, double[] amount, double[] endLoss) {
  public static final Pricing NONE =
      new Pricing(List.of(), new int[0], new int[0], new double[0], new double[0]);

  /**
   * Each pair's loss under some signals, step by step if they have a value for each step.
   *
   * @param values one for each signal, perhaps step by step
   */
  public double[] losses(Mdp mdp, double[] values) {
    int steps = values.length / signals.size();
    double[] base = requireNonNullElse(mdp.baseLoss(), new double[mdp.pairs()]);
    double[] loss = Vectors.repeat(base, steps * mdp.pairs()).clone();
    for (int j = 0; j < base.length; j++) {
      for (int term = firstTerm[j]; term < firstTerm[j + 1]; term++) {
        for (int step = 0; step < steps; step++) {
          loss[step * base.length + j] +=
              amount[term] * values[step * signals.size() + signal[term]];
        }
      }
    }
    return loss;
  }

  /**
   * A declared loss in which each pair also pays for where it may end the episode. That is one step
   * later, so the discount applies.
   */
  public double[] withEndLoss(Mdp mdp, double[] loss) {
    if (endLoss.length == 0) {
      return loss;
    }
    double[] total = Vectors.repeat(loss, mdp.steps() * mdp.pairs()).clone();
    for (int j = 0; j < mdp.pairs(); j++) {
      double atGoals = 0;
      double anywhere = 0;
      for (int e = mdp.firstOutcome()[j]; e < mdp.firstOutcome()[j + 1]; e++) {
        int y = mdp.next()[e];
        double paid = y == Mdp.END ? 0 : mdp.discount() * mdp.probability()[e] * endLoss[y];
        anywhere += paid;
        atGoals += y != Mdp.END && mdp.goals().get(y) ? paid : 0;
      }
      for (int step = 0; step < mdp.steps(); step++) {
        total[step * mdp.pairs() + j] += step + 1 == mdp.horizon() ? anywhere : atGoals;
      }
    }
    return total;
  }

  /** A pair's amounts, by the signals' names. */
  public Map<String, Double> amounts(int pair) {
    Map<String, Double> amounts = new LinkedHashMap<>();
    IntStream.range(firstTerm[pair], firstTerm[pair + 1])
        .forEach(term -> amounts.put(signals.get(signal[term]), amount[term]));
    return amounts;
  }
}
