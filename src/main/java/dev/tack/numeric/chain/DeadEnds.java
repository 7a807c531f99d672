package dev.tack.numeric.chain;

import dev.tack.numeric.IntList;
import dev.tack.numeric.sparse.Incidence;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.Collectors;

/**
 * Finds small sets of states that their pairs never leave, and drops the pairs that lead into them.
 * A search of the whole graph finds one such layer of a chain at a time, which is quadratic. This
 * peels all the layers at once, by short searches from the states that have just lost a pair, after
 * Chatterjee and Henzinger (2011).
 */
final class DeadEnds {
  private final Dynamics dynamics;
  private final Incidence arrivals;
  private final BitSet pairs;
  private final BitSet targets;
  private final BitSet peeled = new BitSet();

  /** For each state, the number of the last search that met it. */
  private final int[] metBy;

  private int searches;

  /**
   * The pairs are changed in place. A set that has a target, or may end the episode, is no dead
   * end.
   */
  DeadEnds(Dynamics dynamics, Incidence arrivals, BitSet pairs, BitSet targets) {
    this.dynamics = dynamics;
    this.arrivals = arrivals;
    this.pairs = pairs;
    this.targets = targets;
    metBy = new int[dynamics.states()];
  }

  /** Starts from some states. The searches that find nothing cost about one pass over the graph. */
  void peel(BitSet origins) {
    Deque<Integer> waiting =
        origins.stream().boxed().collect(Collectors.toCollection(ArrayDeque::new));
    int longest = 16 + 2 * (int) Math.sqrt(dynamics.entryState().length);
    for (int failures = 0; failures < longest && !waiting.isEmpty(); ) {
      int origin = waiting.pop();
      int[] closed = peeled.get(origin) ? new int[0] : closedSet(origin, longest);
      failures += closed.length == 0 && !peeled.get(origin) ? 1 : 0;
      for (int y : closed) {
        peeled.set(y);
        for (int a = arrivals.start()[y]; a < arrivals.start()[y + 1]; a++) {
          int pair = arrivals.group()[a];
          if (pairs.get(pair) && metBy[dynamics.state(pair)] != searches) {
            pairs.clear(pair);
            waiting.push(dynamics.state(pair));
          }
        }
      }
    }
  }

  /** The states that one reaches, if they are a dead end within so many transitions; else none. */
  private int[] closedSet(int origin, int longest) {
    IntList met = new IntList();
    met.add(origin);
    metBy[origin] = ++searches;
    int work = 0;
    for (int i = 0; i < met.size(); i++) {
      int x = met.get(i);
      for (int j = dynamics.firstPair()[x]; j < dynamics.firstPair()[x + 1]; j++) {
        for (int e = dynamics.firstEntry()[j];
            pairs.get(j) && e < dynamics.firstEntry()[j + 1];
            e++) {
          int y = dynamics.entryState()[e];
          if (++work > longest || dynamics.exit()[j] > 0 || targets.get(y)) {
            return new int[0];
          }
          if (metBy[y] != searches) {
            metBy[y] = searches;
            met.add(y);
          }
        }
      }
    }
    return met.toArray();
  }
}
