package dev.tack.projection;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.sparse.SparseMatrix;
import java.util.Arrays;

/**
 * The flow matrix B by columns, with its rows in the order in which they are eliminated.
 *
 * @param target the right-hand side: the start distribution, or zero for infinite horizon
 * @param split B with twice the rows: first what enters each state, then what leaves it
 * @param singular whether the rows sum to zero, as they do for infinite horizon
 */
record FlowMatrix(
    int[] first, int[] row, double[] value, double[] target, boolean singular, SparseMatrix split) {
  static FlowMatrix of(Model model, int[] position) {
    Dynamics live = model.live();
    boolean singular = model.kind() == ModelKind.INFINITE_HORIZON;
    double[] target = new double[live.states()];
    for (int x = 0; !singular && x < target.length; x++) {
      target[position[x]] = live.start()[x];
    }
    int[] row = Arrays.stream(live.entryState()).map(x -> position[x]).toArray();
    int[] splitRow = row.clone();
    for (int j = 0; j < live.pairs(); j++) {
      splitRow[live.firstEntry()[j]] += live.states();
    }
    return new FlowMatrix(
        live.firstEntry(),
        row,
        live.entryValue(),
        target,
        singular,
        SparseMatrix.of(live.firstEntry(), splitRow, live.entryValue()));
  }

  int rows() {
    return target.length;
  }

  int columns() {
    return first.length - 1;
  }

  /** Adds {@code amount} times column j to y. */
  void addColumn(int j, double amount, double[] y) {
    for (int e = first[j], end = first[j + 1]; e < end; e++) {
      y[row[e]] += value[e] * amount;
    }
  }

  /** The product of column j with v. */
  double dotColumn(int j, double[] v) {
    double sum = 0;
    for (int e = first[j], end = first[j + 1]; e < end; e++) {
      sum += value[e] * v[row[e]];
    }
    return sum;
  }
}
