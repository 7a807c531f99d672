package dev.tack.numeric.chain;

import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Incidence;

/**
 * Solves a chain by sparse state elimination. Each pivot is the sum of the probabilities of leaving
 * (the rule of Grassmann, Taksar and Heyman), so nothing is subtracted and tiny probabilities keep
 * their relative accuracy, which a pivoting LU would lose.
 */
public final class FactoredChain implements Chain {
  private static final double LEAST_PIVOT = 1e-300;

  private final Dynamics dynamics;
  private final Elimination pattern;
  private final Incidence rows;

  /** By the pattern's entries: the probability of going on from the column to the row. */
  private final double[] onward;

  /** By the entries of {@code rows}: the probability of going back from the row to the column. */
  private final double[] back;

  private final double[] pivot;
  private final double[] exit;
  private final double[] work;

  public FactoredChain(Dynamics dynamics, Elimination pattern, Incidence rows) {
    this.dynamics = dynamics;
    this.pattern = pattern;
    this.rows = rows;
    onward = new double[pattern.row().length];
    back = new double[onward.length];
    pivot = new double[pattern.size()];
    exit = new double[pivot.length];
    work = new double[pivot.length];
  }

  @Override
  public void prepare(double[] policy, int anchor) {
    int[] columnStart = pattern.columnStart();
    int[] row = pattern.row();
    int[] column = rows.group();
    for (int i = 0; i < pivot.length; i++) {
      double ends = scatter(pattern.order()[i], policy, anchor);
      for (int a = rows.start()[i], last = rows.start()[i + 1] - 1; a < last; a++) {
        int k = column[a];
        double share = work[k];
        back[a] = share;
        if (share != 0) {
          work[k] = 0;
          ends += share * exit[k];
          for (int e = columnStart[k] + 1, end = columnStart[k + 1]; e < end; e++) {
            work[row[e]] += share * onward[e];
          }
        }
      }
      work[i] = 0;
      double leaves = ends;
      for (int e = columnStart[i] + 1; e < columnStart[i + 1]; e++) {
        leaves += work[row[e]];
      }
      pivot[i] = Math.max(leaves, LEAST_PIVOT);
      double inverse = 1 / pivot[i];
      exit[i] = ends * inverse;
      for (int e = columnStart[i] + 1; e < columnStart[i + 1]; e++) {
        onward[e] = work[row[e]] * inverse;
        work[row[e]] = 0;
      }
    }
  }

  /** Adds a state's transitions to the work row, and returns its probability of ending. */
  private double scatter(int state, double[] policy, int anchor) {
    double ends = 0;
    for (int j = dynamics.firstPair()[state]; j < dynamics.firstPair()[state + 1]; j++) {
      if (policy[j] > 0) {
        ends += policy[j] * (dynamics.exit()[j] + (state == anchor ? dynamics.stay()[j] : 0));
        for (int e = dynamics.firstEntry()[j] + 1; e < dynamics.firstEntry()[j + 1]; e++) {
          int y = dynamics.entryState()[e];
          if (y == anchor) {
            ends -= policy[j] * dynamics.entryValue()[e];
          } else {
            work[pattern.position()[y]] -= policy[j] * dynamics.entryValue()[e];
          }
        }
      }
    }
    return ends;
  }

  @Override
  public double[] values(double[] cost) {
    double[] x = new double[cost.length];
    for (int i = 0; i < x.length; i++) {
      double sum = cost[pattern.order()[i]];
      for (int a = rows.start()[i], last = rows.start()[i + 1] - 1; a < last; a++) {
        sum += back[a] * x[rows.group()[a]];
      }
      x[i] = sum / pivot[i];
    }
    double[] value = new double[x.length];
    for (int i = x.length - 1; i >= 0; i--) {
      double sum = x[i];
      for (int e = pattern.columnStart()[i] + 1; e < pattern.columnStart()[i + 1]; e++) {
        sum += onward[e] * x[pattern.row()[e]];
      }
      x[i] = sum;
      value[pattern.order()[i]] = sum;
    }
    return value;
  }

  @Override
  public double[] visits(double[] start) {
    double[] x = new double[start.length];
    for (int i = 0; i < x.length; i++) {
      double mass = x[i] + start[pattern.order()[i]];
      x[i] = mass;
      for (int e = pattern.columnStart()[i] + 1;
          mass != 0 && e < pattern.columnStart()[i + 1];
          e++) {
        x[pattern.row()[e]] += mass * onward[e];
      }
    }
    double[] visits = new double[x.length];
    for (int i = x.length - 1; i >= 0; i--) {
      double count = x[i] / pivot[i];
      visits[pattern.order()[i]] = count;
      for (int a = rows.start()[i], last = rows.start()[i + 1] - 1; a < last; a++) {
        x[rows.group()[a]] += count * back[a];
      }
    }
    return visits;
  }
}
