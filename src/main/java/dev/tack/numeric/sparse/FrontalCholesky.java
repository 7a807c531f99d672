package dev.tack.numeric.sparse;

import dev.tack.numeric.IntList;
import java.util.Arrays;

/**
 * The kernel for large patterns: multifrontal elimination. Columns of like pattern are eliminated
 * together in a dense front, whose rows are separate arrays so that the compiler vectorises them.
 */
final class FrontalCholesky extends Cholesky {
  /**
   * The assembly tree, in postorder.
   *
   * @param first each front's first column
   * @param children how many updates each front takes from the stack
   * @param place for each row that a front passes up, its place in the parent front
   */
  record Fronts(int[] first, int[] children, int[][] place, int widest, int stackSize) {
    static Fronts of(Elimination pattern) {
      int[] start = pattern.columnStart();
      int[] row = pattern.row();
      IntList firsts = new IntList();
      int[] frontOf = new int[pattern.size()];
      for (int k = 0; k < pattern.size(); k++) {
        if (!pattern.continues(k)) {
          firsts.add(k);
        }
        frontOf[k] = firsts.size() - 1;
      }
      int count = firsts.size();
      firsts.add(pattern.size());
      int[] first = firsts.toArray();
      int[] children = new int[count];
      int[][] place = new int[count][];
      int[] waiting = new int[count];
      int widest = 0;
      int stack = 0;
      int stackSize = 0;
      for (int f = 0; f < count; f++) {
        widest = Math.max(widest, start[first[f] + 1] - start[first[f]]);
        int from = start[first[f + 1] - 1] + 1;
        int rows = start[first[f + 1]] - from;
        place[f] = new int[rows];
        stack += rows * (rows + 1) / 2 - waiting[f];
        stackSize = Math.max(stackSize, stack);
        if (rows > 0) {
          int parent = frontOf[row[from]];
          children[parent]++;
          waiting[parent] += rows * (rows + 1) / 2;
          for (int i = 0; i < rows; i++) {
            place[f][i] = pattern.indexOf(first[parent], row[from + i]) - start[first[parent]];
          }
        }
      }
      return new Fronts(first, children, place, widest, stackSize);
    }
  }

  private static final int BLOCK = 4;

  private final int size;
  private final int[] columnStart;
  private final int[] row;

  /** After {@link #factor}, L below the diagonal and the inverse of D on it. */
  private final double[] values;

  private final double[] leastPivot;
  private final Fronts fronts;
  private final double[][] front;
  private final double[] inverse;
  private final double[] stack;
  private final int[] stacked;

  FrontalCholesky(Elimination pattern, Fronts fronts) {
    size = pattern.size();
    columnStart = pattern.columnStart();
    row = pattern.row();
    values = new double[row.length];
    leastPivot = new double[size];
    this.fronts = fronts;
    front = new double[fronts.widest][fronts.widest];
    inverse = new double[fronts.widest];
    stack = new double[fronts.stackSize];
    stacked = new int[fronts.children.length];
  }

  @Override
  public double[] values() {
    return values;
  }

  @Override
  public void solve(double[] x) {
    for (int k = 0; k < size; k++) {
      double value = x[k];
      for (int e = columnStart[k] + 1, end = columnStart[k + 1]; e < end; e++) {
        x[row[e]] -= values[e] * value;
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      double value = x[k] * values[columnStart[k]];
      for (int e = columnStart[k + 1] - 1, first = columnStart[k]; e > first; e--) {
        value -= values[e] * x[row[e]];
      }
      x[k] = value;
    }
  }

  @Override
  public void factor() {
    for (int k = 0; k < size; k++) {
      leastPivot[k] = LEAST_PIVOT_SHARE * values[columnStart[k]];
    }
    int top = 0;
    int depth = 0;
    for (int f = 0; f < fronts.children.length; f++) {
      int first = fronts.first[f];
      int width = fronts.first[f + 1] - first;
      int rows = columnStart[first + 1] - columnStart[first];
      for (int i = 0; i < width; i++) {
        System.arraycopy(values, columnStart[first + i], front[i], i, rows - i);
      }
      for (int i = width; i < rows; i++) {
        Arrays.fill(front[i], i, rows, 0);
      }
      for (int child = 0; child < fronts.children[f]; child++) {
        int[] place = fronts.place[stacked[--depth]];
        top -= place.length * (place.length + 1) / 2;
        addUpdate(place, top);
      }
      reduce(first, width, rows);
      for (int i = width; i < rows; i++) {
        System.arraycopy(front[i], i, stack, top, rows - i);
        top += rows - i;
      }
      if (rows > width) {
        stacked[depth++] = f;
      }
    }
  }

  private void addUpdate(int[] place, int from) {
    int at = from;
    for (int a = 0; a < place.length; a++) {
      double[] target = front[place[a]];
      int offset = at - a;
      for (int b = a; b < place.length; b++) {
        target[place[b]] += stack[offset + b];
      }
      at += place.length - a;
    }
  }

  private void reduce(int first, int width, int rows) {
    for (int i = 0; i < rows; i++) {
      double[] target = front[i];
      int pivots = Math.min(i, width);
      int k = 0;
      for (; k + BLOCK <= pivots; k += BLOCK) {
        subtractFour(target, k, i, rows);
      }
      if (k + 2 <= pivots) {
        subtractTwo(target, k, i, rows);
        k += 2;
      }
      if (k < pivots) {
        subtractOne(target, k, i, rows);
      }
      if (i < width) {
        double scale = invert(target[i], leastPivot[first + i]);
        inverse[i] = scale;
        int offset = columnStart[first + i] - i;
        values[offset + i] = scale;
        for (int j = i + 1; j < rows; j++) {
          values[offset + j] = target[j] * scale;
        }
      }
    }
  }

  private void subtractFour(double[] target, int k, int from, int to) {
    double[] p = front[k];
    double[] q = front[k + 1];
    double[] r = front[k + 2];
    double[] s = front[k + 3];
    double a = p[from] * inverse[k];
    double b = q[from] * inverse[k + 1];
    double c = r[from] * inverse[k + 2];
    double d = s[from] * inverse[k + 3];
    for (int j = from; j < to; j++) {
      target[j] -= (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
    }
  }

  private void subtractTwo(double[] target, int k, int from, int to) {
    double[] p = front[k];
    double[] q = front[k + 1];
    double a = p[from] * inverse[k];
    double b = q[from] * inverse[k + 1];
    for (int j = from; j < to; j++) {
      target[j] -= a * p[j] + b * q[j];
    }
  }

  private void subtractOne(double[] target, int k, int from, int to) {
    double[] p = front[k];
    double a = p[from] * inverse[k];
    for (int j = from; j < to; j++) {
      target[j] -= a * p[j];
    }
  }
}
