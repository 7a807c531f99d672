package dev.tack.numeric.chain;

import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Transitions as the numerical methods see them: the flow matrix B, with {@code B[x,(y,a)] = 1[x=y]
 * − P(x|y,a)}, stored by columns. Goals are not states here. The arrays must not be written to.
 *
 * <p>A column's first entry is its own state's, and holds the probability of leaving that state,
 * summed from its parts so that an exit of 1e-12 keeps all its digits.
 *
 * @param firstPair state x owns the pairs {@code firstPair[x]..firstPair[x+1])}
 * @param firstEntry pair j owns the entries {@code firstEntry[j]..firstEntry[j+1])}
 * @param exit each pair's probability of ending the episode
 * @param stay each pair's probability of staying in its state
 * @param source each pair's declared pair, plus the declared pairs times its step of a horizon
 * @param start the start distribution μ₀
 */
public record Dynamics(
    int[] firstPair,
    int[] firstEntry,
    int[] entryState,
    double[] entryValue,
    double[] exit,
    double[] stay,
    int[] source,
    double[] start) {

  /** In place of a next state: the episode ends. */
  public static final int END = -1;

  public int states() {
    return start.length;
  }

  public int pairs() {
    return exit.length;
  }

  /** The state that owns a pair. */
  public int state(int pair) {
    return entryState[firstEntry[pair]];
  }

  /**
   * The policy that takes each state's actions in proportion to the weights; uniform if all are 0.
   */
  public double[] policy(double[] weights) {
    double[] policy = new double[weights.length];
    for (int x = 0; x < states(); x++) {
      double total = 0;
      for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
        total += weights[j];
      }
      for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
        policy[j] = total > 0 ? weights[j] / total : 1.0 / (firstPair[x + 1] - firstPair[x]);
      }
    }
    return policy;
  }

  /** The policy that takes one pair in each state. A negative choice leaves its state out. */
  public double[] deterministic(int[] choice) {
    double[] policy = new double[pairs()];
    for (int pair : choice) {
      if (pair >= 0) {
        policy[pair] = 1;
      }
    }
    return policy;
  }

  public double[] uniformPolicy() {
    return policy(new double[pairs()]);
  }

  /** Spreads each state's mass over its pairs: μ(x)π(a|x). */
  public double[] flow(double[] mass, double[] policy) {
    double[] flow = new double[policy.length];
    for (int x = 0; x < mass.length; x++) {
      for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
        flow[j] = mass[x] * policy[j];
      }
    }
    return flow;
  }

  /** The sum of a flow over one state's pairs. */
  public double mass(double[] flow, int state) {
    double mass = 0;
    for (int j = firstPair[state]; j < firstPair[state + 1]; j++) {
      mass += flow[j];
    }
    return mass;
  }

  /** Where a flow's mass is one step later. */
  public double[] advance(double[] flow) {
    double[] mass = new double[states()];
    for (int j = 0; j < flow.length; j++) {
      double amount = flow[j];
      if (amount != 0) {
        mass[entryState[firstEntry[j]]] += amount * stay[j];
        for (int e = firstEntry[j] + 1; e < firstEntry[j + 1]; e++) {
          mass[entryState[e]] -= amount * entryValue[e];
        }
      }
    }
    return mass;
  }

  /** Keeps some pairs, and the listed states in that order. Kept pairs lead only to kept states. */
  public Dynamics restrict(BitSet keptPairs, int[] keptStates, double[] newStart) {
    int[] renamed = new int[states()];
    for (int x = 0; x < keptStates.length; x++) {
      renamed[keptStates[x]] = x;
    }
    Builder builder = new Builder();
    for (int x : keptStates) {
      copyPairs(x, keptPairs, y -> renamed[y], builder);
      builder.endState();
    }
    return builder.build(Arrays.stream(keptStates).mapToDouble(x -> newStart[x]).toArray());
  }

  /** Copies some of a state's pairs. A state that is renamed to {@link #END} ends the episode. */
  public void copyPairs(int x, BitSet keptPairs, IntUnaryOperator renamed, Builder builder) {
    for (int j = firstPair[x]; j < firstPair[x + 1]; j++) {
      if (keptPairs.get(j)) {
        builder.pair(source[j]);
        builder.outcome(END, exit[j]);
        builder.outcome(renamed.applyAsInt(x), stay[j]);
        for (int e = firstEntry[j] + 1; e < firstEntry[j + 1]; e++) {
          builder.outcome(renamed.applyAsInt(entryState[e]), -entryValue[e]);
        }
      }
    }
  }

  /** The mean of a value over the states other than its own to which a pair leads. */
  public double onward(int pair, double[] value) {
    double sum = 0;
    for (int e = firstEntry[pair] + 1; e < firstEntry[pair + 1]; e++) {
      sum -= entryValue[e] * value[entryState[e]];
    }
    return sum;
  }

  /** Takes the states in order, each state's pairs, and each pair's outcomes. */
  public static final class Builder {
    private final IntList firstPair = new IntList();
    private final IntList firstEntry = new IntList();
    private final IntList entryState = new IntList();
    private final DoubleList entryValue = new DoubleList();
    private final DoubleList exit = new DoubleList();
    private final DoubleList stay = new DoubleList();
    private final IntList source = new IntList();

    public Builder() {
      firstPair.add(0);
    }

    public void pair(int declared) {
      firstEntry.add(entryState.size());
      entryState.add(firstPair.size() - 1);
      entryValue.add(0);
      exit.add(0);
      stay.add(0);
      source.add(declared);
    }

    public void outcome(int next, double probability) {
      int pair = source.size() - 1;
      if (next == firstPair.size() - 1) {
        stay.set(pair, stay.get(pair) + probability);
        return;
      }
      int own = firstEntry.get(pair);
      entryValue.set(own, entryValue.get(own) + probability);
      if (next == END) {
        exit.set(pair, exit.get(pair) + probability);
      } else if (probability > 0) {
        entryState.add(next);
        entryValue.add(-probability);
      }
    }

    public void endState() {
      firstPair.add(source.size());
    }

    public int transitions() {
      return entryState.size() - source.size();
    }

    public Dynamics build(double[] start) {
      firstEntry.add(entryState.size());
      return new Dynamics(
          firstPair.toArray(),
          firstEntry.toArray(),
          entryState.toArray(),
          entryValue.toArray(),
          exit.toArray(),
          stay.toArray(),
          source.toArray(),
          start);
    }
  }
}
