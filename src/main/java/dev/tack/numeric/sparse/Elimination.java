package dev.tack.numeric.sparse;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic factorisation of a symmetric pattern: an order, and where the factor fills in.
 *
 * @param order the node at each position
 * @param position the position of each node
 * @param columnStart where each column of the factor starts; its diagonal comes first
 * @param row the position of each entry's row, rising within a column
 * @param flops the multiplications of one symmetric factorisation
 */
public record Elimination(int[] order, int[] position, int[] columnStart, int[] row, double flops) {
  /**
   * Beyond this many multiplications for each matrix entry, iterating is usually the cheaper solve.
   */
  private static final double FLOPS_PER_ENTRY = 10_000;

  /** Below this many multiplications a factorisation is always affordable. */
  private static final double ALWAYS_AFFORDABLE = 1e9;

  /** Multiplications that take some milliseconds. */
  private static final double ALWAYS_CHEAP = 2e7;

  /** Below so many multiplications, a better order would not repay the search. */
  private static final double WORTH_DISSECTING = 1e6;

  /** About 200 MB a factor. */
  private static final long MAX_FILL = 24_000_000;

  /**
   * Analyses a pattern, or returns null if its factor is too costly for a matrix that an iterative
   * method could apply with {@code entries} multiplications. It announces the bytes of each pattern
   * before it allocates them.
   */
  public static @Nullable Elimination ifAffordable(
      Graph graph, long entries, LongConsumer allocating) {
    double flopLimit = Math.max(ALWAYS_AFFORDABLE, FLOPS_PER_ENTRY * entries);
    int[] order = MinimumDegree.order(graph, flopLimit);
    if (order == null) {
      return null;
    }
    Elimination best = of(graph, order, flopLimit, allocating);
    if (best == null || best.flops > WORTH_DISSECTING) {
      Elimination dissected =
          of(
              graph,
              NestedDissection.order(graph),
              best == null ? flopLimit : best.flops,
              allocating);
      return dissected != null ? dissected : best;
    }
    return best;
  }

  /** An elimination whose factor has at most so many entries, where memory is not counted. */
  public static @Nullable Elimination ifAffordable(Graph graph, long entries) {
    return ifAffordable(graph, entries, bytes -> {});
  }

  /** Whether factorising is likely to beat iterating on a matrix with so many entries. */
  public boolean isCheap(long entries) {
    return flops <= Math.max(ALWAYS_CHEAP, FLOPS_PER_ENTRY * (double) entries);
  }

  public int size() {
    return order.length;
  }

  /** Whether a column has the pattern that the one before it has below its diagonal. */
  boolean continues(int column) {
    return column > 0
        && columnStart[column] - columnStart[column - 1]
            == columnStart[column + 1] - columnStart[column] + 1
        && row[columnStart[column - 1] + 1] == column;
  }

  /** The index of the entry that joins two positions. */
  public int indexOf(int a, int b) {
    int column = Math.min(a, b);
    return Arrays.binarySearch(row, columnStart[column], columnStart[column + 1], Math.max(a, b));
  }

  private static @Nullable Elimination of(
      Graph graph, int[] unsorted, double flopLimit, LongConsumer allocating) {
    int[] order = postorder(unsorted, tree(graph, unsorted));
    int size = order.length;
    int[] position = inverse(order);
    int[] parent = tree(graph, order);
    int[] start = new int[size + 1];
    int[] seenBy = new int[size];
    long fill = 0;
    for (int i = 0; i < size; i++) {
      fill += walkRow(graph, order, position, parent, seenBy, i, column -> start[column + 1]++);
      if (fill > MAX_FILL) {
        return null;
      }
    }
    double flops = 0;
    for (int i = 0; i < size; i++) {
      flops += start[i + 1] * (start[i + 1] - 1.0) / 2;
      start[i + 1] += start[i];
    }
    if (flops > flopLimit) {
      return null;
    }
    allocating.accept(4L * start[size]);
    int[] row = new int[start[size]];
    int[] free = start.clone();
    for (int i = 0; i < size; i++) {
      int current = i;
      walkRow(graph, order, position, parent, seenBy, i, column -> row[free[column]++] = current);
    }
    return new Elimination(order, position, start, row, flops);
  }

  /** Visits the columns in which row i of the factor has an entry, and counts them. */
  private static int walkRow(
      Graph graph,
      int[] order,
      int[] position,
      int[] parent,
      int[] seenBy,
      int i,
      IntConsumer visit) {
    seenBy[i] = i;
    visit.accept(i);
    int count = 1;
    for (int e = graph.start()[order[i]]; e < graph.start()[order[i] + 1]; e++) {
      for (int k = position[graph.neighbour()[e]]; k < i && seenBy[k] != i; k = parent[k]) {
        seenBy[k] = i;
        visit.accept(k);
        count++;
      }
    }
    return count;
  }

  /** The elimination tree over positions; a root's parent is the size. */
  private static int[] tree(Graph graph, int[] order) {
    int size = order.length;
    int[] position = inverse(order);
    int[] parent = new int[size];
    int[] ancestor = new int[size];
    for (int i = 0; i < size; i++) {
      parent[i] = size;
      ancestor[i] = size;
      for (int e = graph.start()[order[i]]; e < graph.start()[order[i] + 1]; e++) {
        int k = position[graph.neighbour()[e]];
        while (k < i) {
          int above = ancestor[k];
          ancestor[k] = i;
          if (above == size) {
            parent[k] = i;
          }
          k = above;
        }
      }
    }
    return parent;
  }

  /** Reorders so that each subtree is contiguous, which leaves the fill as it is. */
  private static int[] postorder(int[] order, int[] parent) {
    int size = order.length;
    int[] descendants = new int[size + 1];
    for (int i = 0; i < size; i++) {
      descendants[parent[i]] += descendants[i] + 1;
    }
    int[] end = new int[size + 1];
    end[size] = size;
    int[] result = new int[size];
    for (int i = size - 1; i >= 0; i--) {
      end[i] = end[parent[i]] - 1;
      end[parent[i]] -= descendants[i] + 1;
      result[end[i]] = order[i];
    }
    return result;
  }

  private static int[] inverse(int[] order) {
    int[] position = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      position[order[i]] = i;
    }
    return position;
  }
}
