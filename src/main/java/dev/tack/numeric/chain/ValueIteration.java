package dev.tack.numeric.chain;

import dev.tack.numeric.Vectors;
import dev.tack.numeric.sparse.SparseMatrix;
import java.util.Arrays;

/**
 * Relative value iteration for infinite horizon (Puterman, "Markov Decision Processes", 1994,
 * section 8.5), a few sweeps at a time. Each sweep looks one step further ahead, and costs a small
 * share of an exact evaluation. Under a loss that stays, the policy becomes a best one. It may be
 * shared between threads.
 */
public final class ValueIteration {
  /**
   * A policy in the making. Unlike a {@link Plan}'s, it may have several recurrent classes.
   *
   * @param value each state's value, in the unit of the loss and less the least of them
   * @param choice the live pair that each live state takes
   * @param occupancy an estimate of its long run
   */
  public record Draft(double[] value, int[] choice, double[] occupancy) {}

  /** A step is taken with this probability, so that cycles do not make the iteration oscillate. */
  private static final double DAMPING = 0.9;

  /** An action changes only for a gain beyond this share of the numbers that it is summed from. */
  private static final double NOISE = 1e-13;

  /** The estimate of the long run moves on by one step for so many sweeps. */
  private static final int SWEEPS_PER_STEP = 2;

  private final Dynamics dynamics;
  private final SparseMatrix flows;

  public ValueIteration(Dynamics dynamics) {
    this.dynamics = dynamics;
    flows = SparseMatrix.of(dynamics.firstEntry(), dynamics.entryState(), dynamics.entryValue());
  }

  /**
   * Goes on from an earlier draft. The loss must be finite.
   *
   * @param horizon later steps are discounted by 1 − 1/horizon; above 1, and perhaps infinite
   */
  public Draft improve(double[] loss, Draft from, int sweeps, double horizon) {
    int[] firstPair = dynamics.firstPair();
    double discount = 1 - 1 / horizon;
    // With these in place of the values, one product gives every pair's advantage.
    double[] worth = Vectors.times(-discount, from.value);
    double[] advantage = new double[loss.length];
    for (int sweep = 0; sweep < sweeps; sweep++) {
      System.arraycopy(loss, 0, advantage, 0, loss.length);
      flows.addTransposedProduct(worth, advantage);
      for (int x = 0; x < worth.length; x++) {
        double least = least(advantage, firstPair[x], firstPair[x + 1]);
        worth[x] -= DAMPING * (discount * least + (1 - discount) * worth[x]);
      }
    }
    int[] choice = from.choice.clone();
    double[] value = new double[worth.length];
    double most = worth[Vectors.argMax(worth)];
    for (int x = 0; x < worth.length; x++) {
      value[x] = (most - worth[x]) / discount;
      double least =
          advantage[choice[x]] - NOISE * (Math.abs(worth[x]) + Math.abs(loss[choice[x]]));
      for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
        if (advantage[j] < least) {
          least = advantage[j];
          choice[x] = j;
        }
      }
    }
    return new Draft(value, choice, carry(from.occupancy, choice, sweeps / SWEEPS_PER_STEP));
  }

  /** Most states have few actions, and a loop over them would cost more than the comparisons. */
  private static double least(double[] values, int from, int to) {
    int last = to - 1;
    double least =
        Math.min(
            Math.min(values[from], values[Math.min(from + 1, last)]),
            Math.min(values[Math.min(from + 2, last)], values[last]));
    for (int j = from + 3; j < last; j++) {
      least = Math.min(least, values[j]);
    }
    return least;
  }

  /** Where an occupancy's mass is after so many steps of a policy. */
  private double[] carry(double[] occupancy, int[] choice, int steps) {
    int[] firstEntry = dynamics.firstEntry();
    int[] entryState = dynamics.entryState();
    double[] entryValue = dynamics.entryValue();
    double[] mass = new double[choice.length];
    Arrays.setAll(mass, x -> dynamics.mass(occupancy, x));
    double[] moving = new double[mass.length];
    for (int step = 0; step < steps; step++) {
      for (int x = 0; x < mass.length; x++) {
        moving[x] = DAMPING * mass[x];
      }
      for (int x = 0; x < mass.length; x++) {
        for (int e = firstEntry[choice[x]], end = firstEntry[choice[x] + 1]; e < end; e++) {
          mass[entryState[e]] -= moving[x] * entryValue[e];
        }
      }
    }
    double[] flow = new double[occupancy.length];
    double total = Vectors.sum(mass);
    for (int x = 0; x < mass.length; x++) {
      flow[choice[x]] = mass[x] / total;
    }
    return flow;
  }
}
