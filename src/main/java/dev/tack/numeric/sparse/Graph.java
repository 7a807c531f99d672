package dev.tack.numeric.sparse;

import dev.tack.numeric.IntList;
import java.util.Arrays;

/** A symmetric sparsity pattern without its diagonal, as adjacency lists. */
public record Graph(int[] start, int[] neighbour) {
  /** Joins every two members of each group. Group g is {@code member[first[g]..first[g+1])}. */
  public static Graph ofCliques(int nodes, int[] first, int[] member) {
    return of(nodes, first, member, true);
  }

  /** Joins the first member of each group to its other members. */
  public static Graph ofStars(int nodes, int[] first, int[] member) {
    return of(nodes, first, member, false);
  }

  int nodes() {
    return start.length - 1;
  }

  int degree(int node) {
    return start[node + 1] - start[node];
  }

  private static Graph of(int nodes, int[] first, int[] member, boolean cliques) {
    Incidence groups = Incidence.of(nodes, first, member);
    int[] start = new int[nodes + 1];
    int[] seenBy = new int[nodes];
    Arrays.fill(seenBy, -1);
    IntList neighbour = new IntList();
    for (int x = 0; x < nodes; x++) {
      seenBy[x] = x;
      for (int i = groups.start()[x]; i < groups.start()[x + 1]; i++) {
        int g = groups.group()[i];
        int end = cliques || member[first[g]] == x ? first[g + 1] : first[g] + 1;
        for (int e = first[g]; e < end; e++) {
          if (seenBy[member[e]] != x) {
            seenBy[member[e]] = x;
            neighbour.add(member[e]);
          }
        }
      }
      start[x + 1] = neighbour.size();
    }
    return new Graph(start, neighbour.toArray());
  }
}
