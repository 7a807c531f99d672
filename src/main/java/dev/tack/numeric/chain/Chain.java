package dev.tack.numeric.chain;

/**
 * The linear equations of one policy's Markov chain, (I − P)v = c and its transpose. One instance
 * serves one thread.
 */
public interface Chain {
  /** Stands for no anchor. */
  int NO_ANCHOR = -1;

  /**
   * Takes a policy under which every state is sure to end the episode or to arrive at the anchor.
   */
  void prepare(double[] policy, int anchor);

  /** From each state, the expected sum of the states' costs until the end or the next arrival. */
  double[] values(double[] cost);

  /** From a start distribution, the expected visits to each state until then. */
  double[] visits(double[] start);

  /** The relative error to expect of {@link #values}. */
  default double accuracy() {
    return 1e-13;
  }
}
