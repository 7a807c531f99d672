package dev.tack.sparse;

/** The kernel for small patterns: it runs down a precomputed list of multiplications. */
final class ScatterCholesky extends Cholesky {
  /** For each column, the updates {@code values[target] -= L[left] · values[right]}. */
  record Program(int[] start, int[] target, int[] left, int[] right) {
    static Program of(Elimination pattern) {
      int[] columnStart = pattern.columnStart();
      int[] start = new int[pattern.size() + 1];
      int[] target = new int[(int) pattern.flops()];
      int[] left = new int[target.length];
      int[] right = new int[target.length];
      int at = 0;
      for (int k = 0; k < pattern.size(); k++) {
        for (int a = columnStart[k] + 1; a < columnStart[k + 1]; a++) {
          for (int b = a; b < columnStart[k + 1]; b++) {
            target[at] = pattern.indexOf(pattern.row()[a], pattern.row()[b]);
            left[at] = a;
            right[at++] = b;
          }
        }
        start[k + 1] = at;
      }
      return new Program(start, target, left, right);
    }
  }

  private final Program program;

  ScatterCholesky(Elimination pattern, Program program) {
    super(pattern);
    this.program = program;
  }

  @Override
  void eliminate() {
    int[] target = program.target;
    int[] left = program.left;
    int[] right = program.right;
    double[] v = values;
    for (int k = 0; k < size; k++) {
      int diagonal = columnStart[k];
      double inverse = invert(k, v[diagonal]);
      v[diagonal] = inverse;
      for (int p = program.start[k], end = program.start[k + 1]; p < end; p++) {
        v[target[p]] -= v[left[p]] * inverse * v[right[p]];
      }
      for (int e = diagonal + 1, end = columnStart[k + 1]; e < end; e++) {
        v[e] *= inverse;
      }
    }
  }
}
