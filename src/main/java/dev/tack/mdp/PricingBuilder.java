package dev.tack.mdp;

import dev.tack.numeric.DoubleList;
import dev.tack.numeric.IntList;
import dev.tack.numeric.sparse.Incidence;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Collects the signals and end losses of an MDP that is being built. */
final class PricingBuilder {
  private final NameTable signals;
  private final IntList termPair = new IntList();
  private final IntList termSignal = new IntList();
  private final DoubleList termAmount = new DoubleList();
  private final Map<String, Double> endLoss = new LinkedHashMap<>();

  PricingBuilder(SizeLimits limits) {
    signals = new NameTable("signal", limits.nameLength());
  }

  int terms() {
    return termPair.size();
  }

  long bytes() {
    return 60L * terms() + signals.bytes();
  }

  /** The amount is weighted by its row's probability. */
  void add(int pair, String signal, double weightedAmount) {
    termSignal.add(signals.add(signal));
    termPair.add(pair);
    termAmount.add(weightedAmount);
  }

  Map<String, Double> endLoss() {
    return endLoss;
  }

  /**
   * Averages each pair's amounts over its rows.
   *
   * @param order the pairs, by the numbers that {@link #add} had, in their final order
   * @param totals each one's summed probabilities
   */
  Pricing build(int pairCount, int[] order, double[] totals, double[] endLosses) {
    if (terms() == 0) {
      return new Pricing(List.of(), new int[0], new int[0], new double[0], endLosses);
    }
    Incidence terms =
        Incidence.of(pairCount, IntStream.rangeClosed(0, terms()).toArray(), termPair.toArray());
    int[] firstTerm = new int[order.length + 1];
    IntList signal = new IntList();
    DoubleList amount = new DoubleList();
    for (int j = 0; j < order.length; j++) {
      Map<Integer, Double> sums = new TreeMap<>();
      for (int i = terms.start()[order[j]]; i < terms.start()[order[j] + 1]; i++) {
        sums.merge(termSignal.get(terms.group()[i]), termAmount.get(terms.group()[i]), Double::sum);
      }
      for (Map.Entry<Integer, Double> sum : sums.entrySet()) {
        if (sum.getValue() != 0) {
          signal.add(sum.getKey());
          amount.add(sum.getValue() / totals[j]);
        }
      }
      firstTerm[j + 1] = signal.size();
    }
    return new Pricing(
        List.copyOf(signals.names()), firstTerm, signal.toArray(), amount.toArray(), endLosses);
  }
}
