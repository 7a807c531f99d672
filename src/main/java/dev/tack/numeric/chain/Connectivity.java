package dev.tack.numeric.chain;

import dev.tack.numeric.Checkup;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.sparse.Incidence;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Questions about which states lead to which, under a chosen set of pairs. */
public final class Connectivity {
  private record Offer(double distance, int pair) {}

  private final Dynamics dynamics;
  private final Incidence arrivals;

  public Connectivity(Dynamics dynamics) {
    this.dynamics = dynamics;
    arrivals = Incidence.of(dynamics.states(), dynamics.firstEntry(), dynamics.entryState());
  }

  public BitSet allPairs() {
    BitSet pairs = new BitSet();
    pairs.set(0, dynamics.pairs());
    return pairs;
  }

  /** The states that own any of the pairs. */
  public BitSet owners(BitSet pairs) {
    BitSet states = new BitSet();
    pairs.stream().forEach(j -> states.set(dynamics.state(j)));
    return states;
  }

  /** The indices of the positive entries. */
  public static BitSet positive(double[] values) {
    long[] words = new long[(values.length + 63) / 64];
    for (int i = 0; i < values.length; i++) {
      words[i >> 6] |= (values[i] > 0 ? 1L : 0L) << i;
    }
    return BitSet.valueOf(words);
  }

  /** The states that the start reaches by the pairs. */
  public BitSet reachable(BitSet pairs) {
    return reachable(positive(dynamics.start()), pairs);
  }

  /** The states that some origins reach by the pairs. */
  public BitSet reachable(BitSet origins, BitSet pairs) {
    BitSet seen = new BitSet();
    IntList queue = new IntList();
    origins.stream().forEach(x -> visit(x, seen, queue));
    for (int i = 0; i < queue.size(); i++) {
      int x = queue.get(i);
      for (int j = dynamics.firstPair()[x]; j < dynamics.firstPair()[x + 1]; j++) {
        for (int e = dynamics.firstEntry()[j];
            pairs.get(j) && e < dynamics.firstEntry()[j + 1];
            e++) {
          visit(dynamics.entryState()[e], seen, queue);
        }
      }
    }
    return seen;
  }

  /** The states from which the pairs may lead to a target, or end the episode. */
  public BitSet leadingTo(BitSet targets, BitSet pairs) {
    BitSet ends = (BitSet) targets.clone();
    for (int j = pairs.nextSetBit(0); j >= 0; j = pairs.nextSetBit(j + 1)) {
      if (dynamics.exit()[j] > 0) {
        ends.set(dynamics.state(j));
      }
    }
    return reaching(ends, pairs);
  }

  /** The states from which any pairs may lead to a target. */
  public BitSet reaching(BitSet targets) {
    return reaching(targets, allPairs());
  }

  private BitSet reaching(BitSet targets, BitSet pairs) {
    int[] start = arrivals.start();
    int[] pair = arrivals.group();
    BitSet seen = (BitSet) targets.clone();
    int[] queue = Arrays.copyOf(targets.stream().toArray(), dynamics.states());
    // The pairs whose states are still to be found: one test then decides an arrival.
    boolean[] wanted = new boolean[dynamics.pairs()];
    for (int j = pairs.nextSetBit(0); j >= 0; j = pairs.nextSetBit(j + 1)) {
      wanted[j] = true;
    }
    targets.stream().forEach(x -> clearPairs(x, wanted));
    for (int i = 0, found = targets.cardinality(); i < found; i++) {
      for (int a = start[queue[i]], end = start[queue[i] + 1]; a < end; a++) {
        if (wanted[pair[a]]) {
          int x = dynamics.state(pair[a]);
          clearPairs(x, wanted);
          seen.set(x);
          queue[found++] = x;
        }
      }
    }
    return seen;
  }

  private void clearPairs(int state, boolean[] pairs) {
    Arrays.fill(pairs, dynamics.firstPair()[state], dynamics.firstPair()[state + 1], false);
  }

  private static void visit(int state, BitSet seen, IntList queue) {
    if (!seen.get(state)) {
      seen.set(state);
      queue.add(state);
    }
  }

  /** The pairs after which a target, or the end of the episode, can still be reached for sure. */
  public BitSet surelyLeadingTo(BitSet targets) {
    return surelyLeadingTo(targets, allPairs());
  }

  /** Among some pairs, those after which they alone still reach a target, or the end, for sure. */
  public BitSet surelyLeadingTo(BitSet targets, BitSet among) {
    return narrowed(
        (BitSet) among.clone(),
        targets,
        pairs -> {
          BitSet hopeful = leadingTo(targets, pairs);
          return j -> !hopeful.get(dynamics.state(j));
        });
  }

  /** Drops the pairs that a search of the whole graph finds unwanted, until it finds none. */
  private BitSet narrowed(BitSet pairs, BitSet targets, Function<BitSet, IntPredicate> search) {
    for (int pass = 0; ; pass++) {
      BitSet lost = (BitSet) pairs.clone();
      drop(pairs, search.apply(pairs));
      lost.andNot(pairs);
      if (lost.isEmpty()) {
        return pairs;
      }
      if (pass > 1) {
        Checkup.run();
        new DeadEnds(dynamics, arrivals, pairs, targets).peel(owners(lost));
      }
    }
  }

  /** Drops the unwanted pairs, and then every pair that risks a state with none left. */
  public void drop(BitSet pairs, IntPredicate unwanted) {
    int[] left = new int[dynamics.states()];
    for (int j = pairs.nextSetBit(0); j >= 0; j = pairs.nextSetBit(j + 1)) {
      if (unwanted.test(j)) {
        pairs.clear(j);
      } else {
        left[dynamics.state(j)]++;
      }
    }
    IntList stuck = new IntList();
    IntStream.range(0, left.length).filter(x -> left[x] == 0).forEach(stuck::add);
    for (int i = 0; i < stuck.size(); i++) {
      int y = stuck.get(i);
      for (int a = arrivals.start()[y]; a < arrivals.start()[y + 1]; a++) {
        int j = arrivals.group()[a];
        if (pairs.get(j)) {
          pairs.clear(j);
          if (--left[dynamics.state(j)] == 0) {
            stuck.add(dynamics.state(j));
          }
        }
      }
    }
  }

  /** Of the given pairs, those in an end component: some policy repeats them for ever. */
  public BitSet repeatable(BitSet among) {
    BitSet pairs = (BitSet) among.clone();
    drop(pairs, j -> dynamics.exit()[j] > 0);
    return narrowed(
        pairs,
        new BitSet(),
        left -> {
          int[] component = components(left);
          return j -> leaves(j, component);
        });
  }

  /** Whether the pair may lead out of its state's component. */
  public boolean leaves(int pair, int[] component) {
    int own = component[dynamics.state(pair)];
    for (int e = dynamics.firstEntry()[pair] + 1; e < dynamics.firstEntry()[pair + 1]; e++) {
      if (component[dynamics.entryState()[e]] != own) {
        return true;
      }
    }
    return false;
  }

  /**
   * Numbers the strongly connected components so that transitions never lead to a lower number.
   * This is Tarjan's method on the reversed graph, without recursion.
   */
  public int[] components(BitSet pairs) {
    int states = dynamics.states();
    int[] component = new int[states];
    Arrays.fill(component, -1);
    int[] found = new int[states];
    int[] low = new int[states];
    int[] cursor = arrivals.start().clone();
    int[] path = new int[states];
    int[] open = new int[states];
    int clock = 0;
    int count = 0;
    int opened = 0;
    for (int root = 0; root < states; root++) {
      int depth = found[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int x = path[depth];
        if (found[x] == 0) {
          found[x] = ++clock;
          low[x] = clock;
          open[opened++] = x;
        }
        if (cursor[x] < arrivals.start()[x + 1]) {
          int j = arrivals.group()[cursor[x]++];
          if (pairs.get(j)) {
            int y = dynamics.state(j);
            if (found[y] == 0) {
              path[++depth] = y;
            } else if (component[y] < 0) {
              low[x] = Math.min(low[x], found[y]);
            }
          }
          continue;
        }
        if (low[x] == found[x]) {
          do {
            component[open[--opened]] = count;
          } while (open[opened] != x);
          count++;
        }
        if (--depth >= 0) {
          low[path[depth]] = Math.min(low[path[depth]], low[x]);
        }
      }
    }
    return component;
  }

  /**
   * For each state, a pair that heads for a target or the end of the episode by likely transitions;
   * -1 at the targets and where the pairs offer no way.
   */
  public int[] headFor(BitSet targets, BitSet pairs) {
    int[] choice = new int[dynamics.states()];
    Arrays.fill(choice, -1);
    double[] best = Vectors.filled(choice.length, Double.POSITIVE_INFINITY);
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingDouble(Offer::distance).thenComparingInt(Offer::pair));
    targets.stream().forEach(x -> best[x] = 0);
    targets.stream().forEach(x -> offerArrivals(x, pairs, best, offers));
    pairs.stream()
        .filter(j -> dynamics.exit()[j] > 0)
        .forEach(j -> offer(j, 0, dynamics.exit()[j], best, offers));
    while (!offers.isEmpty()) {
      int pair = offers.remove().pair();
      int x = dynamics.state(pair);
      if (choice[x] < 0) {
        choice[x] = pair;
        offerArrivals(x, pairs, best, offers);
      }
    }
    return choice;
  }

  private void offerArrivals(int y, BitSet pairs, double[] best, Queue<Offer> offers) {
    for (int a = arrivals.start()[y]; a < arrivals.start()[y + 1]; a++) {
      double probability = -dynamics.entryValue()[arrivals.entry()[a]];
      if (probability > 0 && pairs.get(arrivals.group()[a])) {
        offer(arrivals.group()[a], best[y], probability, best, offers);
      }
    }
  }

  private void offer(
      int pair, double beyond, double probability, double[] best, Queue<Offer> offers) {
    double distance = beyond + 1 / Math.max(probability, 1e-200);
    if (distance < best[dynamics.state(pair)]) {
      best[dynamics.state(pair)] = distance;
      offers.add(new Offer(distance, pair));
    }
  }
}
