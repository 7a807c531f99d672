package dev.tack.io.request;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.problem.Naming;
import dev.tack.problem.RoundProblem;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches users' losses, hints and policies to one MDP's pairs. */
public final class PairReader {
  private static final double POLICY_ROUNDING = 1e-3;

  private final RoundProblem problem;
  private final Mdp mdp;

  private final Supplier<Names> signals;

  public PairReader(RoundProblem problem) {
    this.problem = problem;
    mdp = problem.mdp();

    signals = new Lazy<>(() -> Names.ofSignals(mdp.pricing().signals()));
  }

  public Naming index() {
    return problem.naming();
  }

  public Names signals() {
    return signals.get();
  }

  public RoundProblem problem() {
    return problem;
  }

  public Mdp mdp() {
    return mdp;
  }

  /** Refuses a step that the horizon does not have. */
  public int step(String field, int step) {
    return index().step(field, step);
  }

  /**
   * The values in the order of pairs, times the sign. Pairs left out by name take the default loss.
   */
  public double[] loss(String field, PairValues given, int sign, @Nullable Double defaultLoss) {
    double[] values = lossWithGaps(field, given, sign);
    for (int j = 0; j < values.length; j++) {
      if (Double.isNaN(values[j])) {
        if (!(given instanceof PairValues.Named)) {
          throw new InvalidInputException(
              field + " is null for " + mdp.describe(j) + ". It must be a number.");
        }
        values[j] = omitted(field, j, defaultLoss);
      }
    }
    return values;
  }

  /** The values in the order of pairs, times the sign, with NaN for what is null or left out. */
  double[] lossWithGaps(String field, PairValues given, int sign) {
    if (given instanceof PairValues.Named named && named.chooser() != null) {
      throw new InvalidInputException(
          field + "." + named.chooser() + " must be an object, {action: value}.");
    }
    double[] values = values(field, given);
    for (int j = 0; j < values.length; j++) {
      values[j] = sign * values[j] + 0.0;
    }
    return values;
  }

  /** The loss of a pair that was left out. Only a pair that is never taken needs none. */
  public double omitted(String field, int pair, @Nullable Double defaultLoss) {
    if (defaultLoss != null) {
      return defaultLoss + 0.0;
    }
    if (problem.needsLoss(pair)) {
      throw new InvalidInputException(
          field
              + " has no value for "
              + mdp.describe(pair)
              + ". Add one, or give defaultLoss for the pairs that are left out.");
    }
    return 0;
  }

  /**
   * A declared policy: one for all steps, or one for each step of a horizon. Actions left out get
   * 0.
   */
  public double[] policy(String field, PairValues given) {
    List<PairValues> steps = List.of(given);
    if (mdp.horizon() > 0 && given instanceof PairValues.Rows list && isPerStep(list)) {
      steps = list.rows();
    }
    double[] policy = new double[steps.size() * mdp.pairs()];
    for (int step = 0; step < steps.size(); step++) {
      double[] values = values(field, steps.get(step));
      for (int x = 0; x < mdp.states().size(); x++) {
        normalise(field, x, values);
      }
      System.arraycopy(values, 0, policy, step * values.length, values.length);
    }
    return policy;
  }

  private boolean isPerStep(PairValues.Rows list) {
    return list.rows().size() == mdp.horizon()
        && (!(list.rows().get(0) instanceof PairValues.Flat flat)
            || flat.values().length == mdp.pairs());
  }

  private void normalise(String field, int state, double[] policy) {
    double total = 0;
    for (int j = mdp.firstPair()[state]; j < mdp.firstPair()[state + 1]; j++) {
      policy[j] = Double.isNaN(policy[j]) ? 0 : policy[j];
      if (policy[j] < 0) {
        throw new InvalidInputException(
            String.format(
                "%s gives %s the negative probability %s.",
                field, mdp.describe(j), Words.number(policy[j])));
      }
      total += policy[j];
    }
    if (total != 0 && !(Math.abs(total - 1) <= POLICY_ROUNDING)) {
      throw new InvalidInputException(
          String.format(
              "%s gives state %s probabilities that sum to %s. They must sum to 1.",
              field, Words.quote(mdp.states().get(state)), Words.number(total)));
    }
    for (int j = mdp.firstPair()[state]; total > 0 && j < mdp.firstPair()[state + 1]; j++) {
      policy[j] /= total;
    }
  }

  /** NaN where there is no value. */
  private double[] values(String field, PairValues given) {
    if (given instanceof PairValues.Flat flat) {
      if (flat.values().length != mdp.pairs()) {
        throw new InvalidInputException(
            String.format(
                "%s has %s numbers, and the MDP has %s pairs. Give one for each, in the order of"
                    + " pairs.",
                field, flat.values().length, mdp.pairs()));
      }
      return flat.values();
    }
    double[] values = Vectors.filled(mdp.pairs(), Double.NaN);
    if (given instanceof PairValues.Named named) {
      for (int i = 0; i < named.values().length; i++) {
        values[index().pair(field, named.states().get(i), named.actions().get(i))] =
            named.values()[i];
      }
    } else {
      fromMatrix(field, ((PairValues.Rows) given).rows(), values);
    }
    return values;
  }

  private void fromMatrix(String field, List<PairValues> rows, double[] values) {
    int states = mdp.states().size();
    int[] owners =
        IntStream.range(0, states)
            .filter(x -> rows.size() == states || mdp.firstPair()[x] < mdp.firstPair()[x + 1])
            .toArray();
    if (rows.size() != owners.length) {
      throw new InvalidInputException(
          String.format(
              "%s is a matrix of %s rows. It needs one for each of the %s states that have"
                  + " actions.",
              field, rows.size(), owners.length));
    }
    for (int r = 0; r < owners.length; r++) {
      int from = mdp.firstPair()[owners[r]];
      int own = mdp.firstPair()[owners[r] + 1] - from;
      double[] row = rows.get(r) instanceof PairValues.Flat flat ? flat.values() : null;
      if (row == null || (row.length != mdp.actions().size() && row.length != own)) {
        throw new InvalidInputException(
            String.format(
                "%s[%s], the row of state %s, must be a list of %s numbers, for the actions %s.",
                field,
                r,
                Words.quote(mdp.states().get(owners[r])),
                mdp.actions().size(),
                Words.quote(mdp.actions())));
      }
      for (int k = 0; k < own; k++) {
        values[from + k] = row[row.length == mdp.actions().size() ? mdp.pairAction()[from + k] : k];
      }
    }
  }
}
