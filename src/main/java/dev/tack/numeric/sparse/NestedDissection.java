package dev.tack.numeric.sparse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * A fill-reducing order by George and Liu's automatic nested dissection: a thin level of a
 * breadth-first search splits each part, and goes last. On large grids it beats minimum degree.
 */
final class NestedDissection {
  private static final int SMALLEST_SPLIT = 4;

  private final Graph graph;

  /** Each part is a range of this array, which ends up as the order. */
  private final int[] order;

  /** For each node, the start of its part; -1 once it has its place. */
  private final int[] part;

  private final int[] level;
  private final int[] queue;

  private NestedDissection(Graph graph) {
    this.graph = graph;
    order = IntStream.range(0, graph.nodes()).toArray();
    part = new int[order.length];
    level = new int[order.length];
    queue = new int[order.length];
  }

  static int[] order(Graph graph) {
    NestedDissection dissection = new NestedDissection(graph);
    Deque<int[]> ranges = new ArrayDeque<>();
    ranges.push(new int[] {0, graph.nodes()});
    while (!ranges.isEmpty()) {
      int[] range = ranges.pop();
      if (range[1] - range[0] >= SMALLEST_SPLIT) {
        dissection.split(range[0], range[1], ranges);
      }
    }
    return dissection.order;
  }

  /** Hands on the range's connected parts; if it is one, it first takes out a separator. */
  private void split(int from, int to, Deque<int[]> ranges) {
    forget(from, to);
    int count = search(order[from], 0);
    if (count < to - from) {
      ranges.push(new int[] {from, from + count});
      for (int i = from; i < to; i++) {
        if (level[order[i]] < 0) {
          int first = count;
          count = search(order[i], first);
          ranges.push(new int[] {from + first, from + count});
        }
      }
      System.arraycopy(queue, 0, order, from, count);
      for (int[] range : ranges) {
        if (range[0] < from || range[0] >= to) {
          break;
        }
        IntStream.range(range[0], range[1]).forEach(i -> part[order[i]] = range[0]);
      }
      return;
    }
    for (int again = 0; again < 2; again++) {
      int far = queue[count - 1];
      forget(from, to);
      search(far, 0);
    }
    int cut = thinnestLevel(count);
    int kept = from;
    int placed = to;
    for (int i = 0; cut > 0 && i < count; i++) {
      order[separates(queue[i], cut) ? --placed : kept++] = queue[i];
    }
    if (placed < to) {
      IntStream.range(placed, to).forEach(i -> part[order[i]] = -1);
      ranges.push(new int[] {from, placed});
    }
  }

  private void forget(int from, int to) {
    for (int i = from; i < to; i++) {
      level[order[i]] = -1;
    }
  }

  /** Lists the root's connected part in the queue from an index on, and returns where it ends. */
  private int search(int root, int first) {
    int end = first;
    level[root] = 0;
    queue[end++] = root;
    for (int i = first; i < end; i++) {
      for (int e = graph.start()[queue[i]]; e < graph.start()[queue[i] + 1]; e++) {
        int y = graph.neighbour()[e];
        if (part[y] == part[root] && level[y] < 0) {
          level[y] = level[queue[i]] + 1;
          queue[end++] = y;
        }
      }
    }
    return end;
  }

  /** The level that is smallest beside the two sides that it leaves; 0 if none leaves two. */
  private int thinnestLevel(int count) {
    int[] sizes = new int[level[queue[count - 1]] + 1];
    IntStream.range(0, count).forEach(i -> sizes[level[queue[i]]]++);
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    double before = sizes[0];
    for (int k = 1; k + 1 < sizes.length; k++) {
      double cost = sizes[k] / (before * (count - before - sizes[k]));
      if (cost < least) {
        least = cost;
        best = k;
      }
      before += sizes[k];
    }
    return best;
  }

  private boolean separates(int node, int cut) {
    for (int e = graph.start()[node]; level[node] == cut && e < graph.start()[node + 1]; e++) {
      if (part[graph.neighbour()[e]] == part[node] && level[graph.neighbour()[e]] > cut) {
        return true;
      }
    }
    return false;
  }
}
