package dev.tack.numeric.sparse;

import java.util.Arrays;

/**
 * Pads a factor's pattern with a few zeros, so that more neighbouring columns have the same
 * pattern. Each merge saves the frontal kernel from building, copying and adding up one more front.
 */
final class Amalgamation {
  /** A merge may add this many zeros for each entry of the update that it saves handing on. */
  private static final double ZEROS_PER_SAVED_ENTRY = 0.15;

  private Amalgamation() {}

  static Elimination of(Elimination exact) {
    int size = exact.size();
    int[] start = exact.columnStart();
    // From the top down: last[k] is the last column of the front that column k joins.
    int[] last = new int[size];
    for (int end = size - 1; end >= 0; ) {
      int first = end;
      while (exact.continues(first)) {
        first--;
      }
      int below = start[end + 1] - start[end] - 1;
      last[end] = end;
      if (below > 0 && end + 1 < size && exact.row()[start[end] + 1] <= last[end + 1]) {
        int top = last[end + 1];
        double zeros = (end - first + 1.0) * (top - end + start[top + 1] - start[top] - 1 - below);
        last[end] = zeros <= ZEROS_PER_SAVED_ENTRY * below * below / 2 ? top : end;
      }
      Arrays.fill(last, first, end, last[end]);
      end = first - 1;
    }
    int[] paddedStart = new int[size + 1];
    for (int k = 0; k < size; k++) {
      paddedStart[k + 1] = paddedStart[k] + last[k] - k + start[last[k] + 1] - start[last[k]];
    }
    int[] row = new int[paddedStart[size]];
    for (int k = 0; k < size; k++) {
      int at = paddedStart[k];
      for (int i = k; i < last[k]; i++) {
        row[at++] = i;
      }
      System.arraycopy(exact.row(), start[last[k]], row, at, paddedStart[k + 1] - at);
    }
    return new Elimination(exact.order(), exact.position(), paddedStart, row, exact.flops());
  }
}
