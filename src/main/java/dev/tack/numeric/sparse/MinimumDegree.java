package dev.tack.numeric.sparse;

import dev.tack.numeric.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fill-reducing order by approximate minimum degree on the quotient graph, with supervariables
 * and element absorption (the method of Amestoy, Davis and Duff). Hubs go last, unranked.
 */
final class MinimumDegree {
  private static final int NONE = -1;

  private final int size;

  /** Of a variable: its variable neighbours. Of an element: its members. */
  private final IntList[] variables;

  private final IntList[] elements;

  /** How many nodes a variable stands for; 0 once it is eliminated, merged or set aside. */
  private final int[] weight;

  /** The total weight of an element's members; NONE once it is absorbed. */
  private final int[] elementWeight;

  private final int[] degree;
  private final int[] bucket;
  private final int[] next;
  private final int[] previous;
  private final int[] merged;
  private final int[] lastMerged;
  private final int[] mark;
  private final int[] outside;
  private final int[] outsideMark;
  private int stamp;
  private int least;
  private int remaining;

  private MinimumDegree(int size) {
    this.size = size;
    variables = new IntList[size];
    elements = new IntList[size];
    weight = new int[size];
    elementWeight = new int[size];
    degree = new int[size];
    bucket = new int[size + 1];
    next = new int[size];
    previous = new int[size];
    merged = new int[size];
    lastMerged = IntStream.range(0, size).toArray();
    mark = new int[size];
    outside = new int[size];
    outsideMark = new int[size];
    Arrays.fill(bucket, NONE);
    Arrays.fill(merged, NONE);
  }

  /** The nodes in elimination order, or null as soon as the multiplications pass the limit. */
  static int @Nullable [] order(Graph graph, double flopLimit) {
    return new MinimumDegree(graph.nodes()).run(graph, flopLimit);
  }

  private int @Nullable [] run(Graph graph, double flopLimit) {
    int[] order = new int[size];
    int hubDegree = (int) Math.max(16, 10 * Math.sqrt(size));
    remaining = size;
    for (int x = 0; x < size; x++) {
      if (graph.degree(x) > hubDegree) {
        order[--remaining] = x;
      } else {
        weight[x] = 1;
      }
    }
    for (int x = 0; x < size; x++) {
      variables[x] = new IntList();
      elements[x] = new IntList();
      if (weight[x] > 0) {
        for (int e = graph.start()[x]; e < graph.start()[x + 1]; e++) {
          if (weight[graph.neighbour()[e]] > 0) {
            variables[x].add(graph.neighbour()[e]);
          }
        }
        enqueue(x, variables[x].size());
      }
    }
    int placed = 0;
    double flops = 0;
    while (remaining > 0) {
      while (bucket[least] == NONE) {
        least++;
      }
      int pivot = bucket[least];
      double width = weight[pivot];
      eliminate(pivot);
      double clique = elementWeight[pivot];
      flops += width * clique * clique / 2;
      if (flops + clique * clique * clique / 6 > flopLimit) {
        return null;
      }
      for (int x = pivot; x != NONE; x = merged[x]) {
        order[placed++] = x;
      }
    }
    return order;
  }

  private void eliminate(int pivot) {
    dequeue(pivot);
    remaining -= weight[pivot];
    weight[pivot] = 0;
    stamp++;
    IntList clique = new IntList();
    int total = gather(variables[pivot], clique);
    for (int i = 0; i < elements[pivot].size(); i++) {
      int element = elements[pivot].get(i);
      total += gather(variables[element], clique);
      absorb(element);
    }
    elements[pivot].release();
    variables[pivot] = clique;
    elementWeight[pivot] = total;
    measureOutside(clique);
    long[] signatures = new long[clique.size()];
    for (int i = 0; i < clique.size(); i++) {
      int x = clique.get(i);
      signatures[i] = ((long) prune(x, pivot) << 32) | x;
    }
    mergeTwins(signatures);
    clique.keep(x -> weight[x] > 0);
    for (int i = 0; i < clique.size(); i++) {
      int x = clique.get(i);
      enqueue(x, Math.min(degree[x] + total, remaining) - weight[x]);
    }
  }

  private int gather(IntList from, IntList clique) {
    int total = 0;
    for (int i = 0; i < from.size(); i++) {
      int x = from.get(i);
      if (weight[x] > 0 && mark[x] != stamp) {
        mark[x] = stamp;
        clique.add(x);
        total += weight[x];
        dequeue(x);
      }
    }
    return total;
  }

  /** For each element that touches the clique, finds the weight of its members outside it. */
  private void measureOutside(IntList clique) {
    for (int i = 0; i < clique.size(); i++) {
      int x = clique.get(i);
      for (int k = 0; k < elements[x].size(); k++) {
        int element = elements[x].get(k);
        if (outsideMark[element] != stamp) {
          outsideMark[element] = stamp;
          outside[element] = elementWeight[element];
        }
        outside[element] -= weight[x];
      }
    }
  }

  /** Drops what the new element covers, bounds the degree outside it, and returns a hash. */
  private int prune(int x, int pivot) {
    elements[x].keep(element -> elementWeight[element] != NONE && outside[element] > 0);
    variables[x].keep(y -> weight[y] > 0 && mark[y] != stamp);
    long bound = 0;
    int hash = 0;
    for (int k = 0; k < elements[x].size(); k++) {
      bound += outside[elements[x].get(k)];
      hash += elements[x].get(k);
    }
    for (int k = 0; k < variables[x].size(); k++) {
      bound += weight[variables[x].get(k)];
      hash += variables[x].get(k);
    }
    degree[x] = (int) Math.min(degree[x], bound);
    elements[x].add(pivot);
    return hash;
  }

  private void mergeTwins(long[] signatures) {
    Arrays.sort(signatures);
    for (int i = 0; i < signatures.length; i++) {
      int x = (int) signatures[i];
      for (int k = i + 1;
          weight[x] > 0 && k < signatures.length && signatures[k] >> 32 == signatures[i] >> 32;
          k++) {
        int y = (int) signatures[k];
        if (weight[y] > 0 && same(elements[x], elements[y]) && same(variables[x], variables[y])) {
          weight[x] += weight[y];
          weight[y] = 0;
          merged[lastMerged[x]] = y;
          lastMerged[x] = lastMerged[y];
          variables[y].release();
          elements[y].release();
        }
      }
    }
  }

  private boolean same(IntList a, IntList b) {
    if (a.size() != b.size()) {
      return false;
    }
    stamp++;
    for (int i = 0; i < a.size(); i++) {
      mark[a.get(i)] = stamp;
    }
    for (int i = 0; i < b.size(); i++) {
      if (mark[b.get(i)] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void absorb(int element) {
    elementWeight[element] = NONE;
    variables[element].release();
  }

  private void enqueue(int x, int newDegree) {
    degree[x] = newDegree;
    previous[x] = NONE;
    next[x] = bucket[newDegree];
    if (next[x] != NONE) {
      previous[next[x]] = x;
    }
    bucket[newDegree] = x;
    least = Math.min(least, newDegree);
  }

  private void dequeue(int x) {
    if (previous[x] == NONE) {
      bucket[degree[x]] = next[x];
    } else {
      next[previous[x]] = next[x];
    }
    if (next[x] != NONE) {
      previous[next[x]] = previous[x];
    }
  }
}
