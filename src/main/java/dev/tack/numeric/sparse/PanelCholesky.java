package dev.tack.numeric.sparse;

import dev.tack.numeric.Vectors;
import java.util.Arrays;

/**
 * The kernel for small patterns, whose loops are too short for the compiler to vectorise. It
 * eliminates four columns at a time in straight-line code, and looks each update's target up in a
 * list. See {@link Panels} for the layout.
 */
final class PanelCholesky extends Cholesky {
  private final Panels panels;

  /** After {@link #factor}, L below the diagonal and the inverse of D on it. */
  private final double[] values;

  /** By slot. One that is not in use has a zero on the diagonal, which is raised to 1. */
  private final double[] leastPivot;

  private final double[] work;

  PanelCholesky(Panels panels) {
    this.panels = panels;
    values = new double[panels.entries()];
    leastPivot = Vectors.filled(panels.slots(), 1);
    work = new double[panels.slots()];
  }

  @Override
  public double[] values() {
    return values;
  }

  @Override
  public void factor() {
    for (int slot : panels.slot) {
      leastPivot[slot] = LEAST_PIVOT_SHARE * values[4 * panels.start[slot >> 2] + 5 * (slot & 3)];
    }
    int target = 0;
    for (int p = 0; p < panels.count(); p++) {
      factorHead(4 * panels.start[p], 4 * p);
      target = eliminate(4 * panels.start[p], 4 * panels.start[p + 1], target);
    }
  }

  /** Factorises the 4 × 4 block with which a panel starts. */
  private void factorHead(int head, int slot) {
    double[] v = values;
    double i0 = invert(v[head], leastPivot[slot]);
    double a10 = v[head + 4];
    double a20 = v[head + 8];
    double a30 = v[head + 12];
    double l10 = a10 * i0;
    double l20 = a20 * i0;
    double l30 = a30 * i0;
    double i1 = invert(v[head + 5] - a10 * l10, leastPivot[slot + 1]);
    double a21 = v[head + 9] - a20 * l10;
    double a31 = v[head + 13] - a30 * l10;
    double l21 = a21 * i1;
    double l31 = a31 * i1;
    double i2 = invert(v[head + 10] - a20 * l20 - a21 * l21, leastPivot[slot + 2]);
    double a32 = v[head + 14] - a30 * l20 - a31 * l21;
    double l32 = a32 * i2;
    v[head + 15] = invert(v[head + 15] - a30 * l30 - a31 * l31 - a32 * l32, leastPivot[slot + 3]);
    v[head] = i0;
    v[head + 4] = l10;
    v[head + 5] = i1;
    v[head + 8] = l20;
    v[head + 9] = l21;
    v[head + 10] = i2;
    v[head + 12] = l30;
    v[head + 13] = l31;
    v[head + 14] = l32;
  }

  /**
   * Finishes the rows below a head two at a time, updates later panels, and returns the next
   * target.
   */
  private int eliminate(int head, int end, int firstTarget) {
    double[] v = values;
    int[] targets = panels.targets;
    int t = firstTarget;
    for (int a = head + 16; a < end; a += 8) {
      double p0 = v[a];
      double p1 = v[a + 1] - p0 * v[head + 4];
      double p2 = v[a + 2] - p0 * v[head + 8] - p1 * v[head + 9];
      double p3 = v[a + 3] - p0 * v[head + 12] - p1 * v[head + 13] - p2 * v[head + 14];
      double q0 = v[a + 4];
      double q1 = v[a + 5] - q0 * v[head + 4];
      double q2 = v[a + 6] - q0 * v[head + 8] - q1 * v[head + 9];
      double q3 = v[a + 7] - q0 * v[head + 12] - q1 * v[head + 13] - q2 * v[head + 14];
      v[a] = p0 * v[head];
      v[a + 1] = p1 * v[head + 5];
      v[a + 2] = p2 * v[head + 10];
      v[a + 3] = p3 * v[head + 15];
      v[a + 4] = q0 * v[head];
      v[a + 5] = q1 * v[head + 5];
      v[a + 6] = q2 * v[head + 10];
      v[a + 7] = q3 * v[head + 15];
      for (int b = head + 16; b < a + 8; b += 4) {
        double l0 = v[b];
        double l1 = v[b + 1];
        double l2 = v[b + 2];
        double l3 = v[b + 3];
        v[targets[t++]] -= (p0 * l0 + p1 * l1) + (p2 * l2 + p3 * l3);
        v[targets[t++]] -= (q0 * l0 + q1 * l1) + (q2 * l2 + q3 * l3);
      }
    }
    return t;
  }

  @Override
  public void solve(double[] x) {
    int[] slot = panels.slot;
    Arrays.fill(work, 0);
    for (int i = 0; i < slot.length; i++) {
      work[slot[i]] = x[i];
    }
    forward();
    backward();
    for (int i = 0; i < slot.length; i++) {
      x[i] = work[slot[i]];
    }
  }

  private void forward() {
    double[] v = values;
    double[] x = work;
    int[] row = panels.row;
    for (int p = 0; p < panels.count(); p++) {
      int head = 4 * panels.start[p];
      double x0 = x[4 * p];
      double x1 = x[4 * p + 1] - v[head + 4] * x0;
      double x2 = x[4 * p + 2] - v[head + 8] * x0 - v[head + 9] * x1;
      double x3 = x[4 * p + 3] - v[head + 12] * x0 - v[head + 13] * x1 - v[head + 14] * x2;
      x[4 * p] = x0 * v[head];
      x[4 * p + 1] = x1 * v[head + 5];
      x[4 * p + 2] = x2 * v[head + 10];
      x[4 * p + 3] = x3 * v[head + 15];
      for (int r = panels.start[p] + 4, end = panels.start[p + 1]; r < end; r++) {
        x[row[r]] -= (v[4 * r] * x0 + v[4 * r + 1] * x1) + (v[4 * r + 2] * x2 + v[4 * r + 3] * x3);
      }
    }
  }

  private void backward() {
    double[] v = values;
    double[] x = work;
    int[] row = panels.row;
    for (int p = panels.count() - 1; p >= 0; p--) {
      double x0 = x[4 * p];
      double x1 = x[4 * p + 1];
      double x2 = x[4 * p + 2];
      double x3 = x[4 * p + 3];
      for (int r = panels.start[p + 1] - 1, first = panels.start[p] + 4; r >= first; r--) {
        double later = x[row[r]];
        x0 -= v[4 * r] * later;
        x1 -= v[4 * r + 1] * later;
        x2 -= v[4 * r + 2] * later;
        x3 -= v[4 * r + 3] * later;
      }
      int head = 4 * panels.start[p];
      x2 -= v[head + 14] * x3;
      x1 = x1 - v[head + 13] * x3 - v[head + 9] * x2;
      x[4 * p] = x0 - v[head + 12] * x3 - v[head + 8] * x2 - v[head + 4] * x1;
      x[4 * p + 1] = x1;
      x[4 * p + 2] = x2;
      x[4 * p + 3] = x3;
    }
  }
}
