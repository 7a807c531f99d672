package dev.tack.sparse;

/**
 * The kernel for small patterns: each multiplication's target is looked up in a precomputed list.
 */
final class ScatterCholesky extends Cholesky {
  private final int[] targets;

  ScatterCholesky(Elimination pattern, int[] targets) {
    super(pattern);
    this.targets = targets;
  }

  /**
   * For each column, and each two of its entries a ≤ b below the diagonal, the entry that they
   * update.
   */
  static int[] targets(Elimination pattern) {
    int[] columnStart = pattern.columnStart();
    IntList targets = new IntList();
    for (int k = 0; k < pattern.size(); k++) {
      for (int a = columnStart[k] + 1; a < columnStart[k + 1]; a++) {
        for (int b = a; b < columnStart[k + 1]; b++) {
          targets.add(pattern.indexOf(pattern.row()[a], pattern.row()[b]));
        }
      }
    }
    return targets.toArray();
  }

  @Override
  void eliminate() {
    int[] target = targets;
    double[] v = values;
    int at = 0;
    for (int k = 0; k < size; k++) {
      int end = columnStart[k + 1];
      int a = columnStart[k];
      double inverse = invert(k, v[a]);
      v[a++] = inverse;
      // Two entries at a time share their loads.
      for (; a + 1 < end; a += 2) {
        double first = v[a] * inverse;
        double second = v[a + 1] * inverse;
        int next = at + end - a - 1;
        v[target[at]] -= first * v[a];
        for (int i = 1; i < end - a; i++) {
          double other = v[a + i];
          v[target[at + i]] -= first * other;
          v[target[next + i]] -= second * other;
        }
        at = next + end - a;
        v[a] = first;
        v[a + 1] = second;
      }
      if (a < end) {
        double last = v[a] * inverse;
        v[target[at++]] -= last * v[a];
        v[a] = last;
      }
    }
  }
}
