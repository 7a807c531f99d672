package dev.tack.numeric.sparse;

import dev.tack.numeric.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A small factor cut into panels of up to four neighbouring columns, which share the union of their
 * rows.
 *
 * <p>Column k of panel p has the <i>slot</i> 4p + k, whether it is in use or not. A panel is stored
 * row by row, four entries to a row: its own four slots, and then the rows below, padded to an even
 * number. The last slot and the last entry are spare, and take what the padding gives.
 */
final class Panels {
  static final int WIDTH = 4;

  /** Starting on a panel takes about as long as updating this many entries. */
  private static final int OVERHEAD = 20;

  /** Each position's slot. */
  final int[] slot;

  /** Panel p is stored as the rows {@code start[p]..start[p+1])}. */
  final int[] start;

  /** Each stored row's slot. */
  final int[] row;

  /**
   * For each panel, each two rows below its own, and each such row up to the second: the two
   * entries that their products update.
   */
  final int[] targets;

  Panels(Elimination pattern) {
    IntList firsts = cut(pattern);
    int count = firsts.size() - 1;
    slot = new int[pattern.size()];
    for (int p = 0; p < count; p++) {
      for (int k = firsts.get(p); k < firsts.get(p + 1); k++) {
        slot[k] = WIDTH * p + k - firsts.get(p);
      }
    }
    start = new int[count + 1];
    IntList rows = new IntList();
    for (int p = 0; p < count; p++) {
      IntStream.range(WIDTH * p, WIDTH * (p + 1)).forEach(rows::add);
      below(pattern, firsts.get(p), firsts.get(p + 1)).sorted().forEach(i -> rows.add(slot[i]));
      if (rows.size() % 2 == 1) {
        rows.add(WIDTH * count);
      }
      start[p + 1] = rows.size();
    }
    row = rows.toArray();
    targets = targets();
  }

  /** Each panel's first column, and then the size: the cut with the least work. */
  private static IntList cut(Elimination pattern) {
    int size = pattern.size();
    long[] work = new long[size + 1];
    int[] next = new int[size];
    for (int first = size - 1; first >= 0; first--) {
      work[first] = Long.MAX_VALUE;
      for (int end = first + 1; end <= Math.min(size, first + WIDTH); end++) {
        long rows = (below(pattern, first, end).count() + 1) / 2 * 2;
        long total = work[end] + OVERHEAD + rows * (rows + 12) / 2;
        if (total < work[first]) {
          work[first] = total;
          next[first] = end;
        }
      }
    }
    IntList firsts = new IntList();
    for (int first = 0; first < size; first = next[first]) {
      firsts.add(first);
    }
    firsts.add(size);
    return firsts;
  }

  /** The rows that some columns have below the last of them. */
  private static IntStream below(Elimination pattern, int first, int end) {
    return Arrays.stream(pattern.row(), pattern.columnStart()[first], pattern.columnStart()[end])
        .filter(i -> i >= end)
        .distinct();
  }

  private int[] targets() {
    IntList list = new IntList();
    for (int p = 0; p < count(); p++) {
      for (int a = start[p] + WIDTH; a < start[p + 1]; a += 2) {
        for (int b = start[p] + WIDTH; b <= a + 1; b++) {
          list.add(entry(row[a], row[b]));
          list.add(entry(row[a + 1], row[b]));
        }
      }
    }
    return list.toArray();
  }

  int count() {
    return start.length - 1;
  }

  int slots() {
    return WIDTH * count() + 1;
  }

  int entries() {
    return WIDTH * row.length + 1;
  }

  /** The entry that joins two positions. */
  int indexOf(int a, int b) {
    return entry(slot[Math.max(a, b)], slot[Math.min(a, b)]);
  }

  /** The entry in one slot's row and another's column; the spare one if there is none. */
  private int entry(int lower, int upper) {
    int p = upper / WIDTH;
    int at =
        lower < upper || lower == slots() - 1
            ? -1
            : Arrays.binarySearch(row, start[p], start[p + 1], lower);
    return at < 0 ? entries() - 1 : WIDTH * at + upper % WIDTH;
  }
}
