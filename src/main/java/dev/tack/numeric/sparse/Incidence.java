package dev.tack.numeric.sparse;

/**
 * The transpose of a compressed pattern: for each node, the groups that hold it, in rising order,
 * and the entry at which they do.
 */
public record Incidence(int[] start, int[] group, int[] entry) {
  /** Transposes the groups {@code member[first[g]..first[g+1])}. */
  public static Incidence of(int nodes, int[] first, int[] member) {
    int[] start = new int[nodes + 1];
    for (int node : member) {
      start[node + 1]++;
    }
    for (int x = 0; x < nodes; x++) {
      start[x + 1] += start[x];
    }
    int[] free = start.clone();
    int[] group = new int[member.length];
    int[] entry = new int[member.length];
    for (int g = 0; g + 1 < first.length; g++) {
      for (int e = first[g]; e < first[g + 1]; e++) {
        int at = free[member[e]]++;
        group[at] = g;
        entry[at] = e;
      }
    }
    return new Incidence(start, group, entry);
  }
}
