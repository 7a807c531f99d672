package dev.tack.service.limits;

import dev.tack.mdp.Mdp;
import dev.tack.numeric.Workspaces;
import dev.tack.problem.DecisionProblem;

/** Estimates of what the heap really spends on a session. */
public final class HeapUse {
  /** The collector gives an array of half a region or more whole regions of its own. */
  private static final long REGION =
      Math.max(
          1 << 20,
          Math.min(32 << 20, 2 * Long.highestOneBit(Runtime.getRuntime().maxMemory() / 2048 - 1)));

  /** Arrays over live pairs that a round needs for a moment, on each thread and on the whole. */
  private static final int SCRATCH_VECTORS = 12 + 8 * Workspaces.MOST;

  private HeapUse() {}

  /**
   * Bytes that are mostly arrays over a model's live pairs, with what the collector wastes on them.
   */
  public static long padded(long bytes, DecisionProblem.Footprint model) {
    long array = 16 + 8L * model.vectorLength();
    return 2 * array < REGION
        ? bytes
        : (long)
            ((double) bytes / (double) array * (double) ((array + REGION - 1) / REGION * REGION));
  }

  /** Beside the state: the state that a round makes while the old one is kept, and its scratch. */
  public static long ofRound(long state, DecisionProblem.Footprint model) {
    return state + padded(8L * SCRATCH_VECTORS * model.vectorLength(), model);
  }

  /** An MDP as it is analysed or stored, without its factors. */
  public static long ofAnalysis(Mdp mdp, long mostUnrolled) {
    long pairs = Math.min(mostUnrolled, (long) mdp.pairs() * mdp.steps());
    long transitions = Math.min(mostUnrolled, (long) mdp.next().length * mdp.steps());
    long states = Math.min(pairs, (long) mdp.states().size() * mdp.steps());
    return 100 * pairs + 60 * transitions + 150 * states;
  }
}
