package dev.tack.learn.auto;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;

/**
 * How often costly work is done. In a large model, mirror-descent learners step once in a block of
 * rounds, and planners take turns. It goes by counts alone, so that runs repeat.
 */
final class WorkSchedule {

  /** These four sizes were set by trial, for rounds of under 100 ms at 10,000 states. */
  private static final int LEAST_LARGE_PAIRS = 8192;

  private static final int PAIRS_PER_ROUND = 2048;
  private static final int LONGEST_BLOCK = 32;

  private static final int LEAST_HUGE_PAIRS = 1 << 17;

  private WorkSchedule() {}

  /** Whether most planners follow their forecasts by value iteration, and solve no equations. */
  static boolean sweeps(Model model) {
    return model.kind() == ModelKind.INFINITE_HORIZON && block(model) > 1;
  }

  /** Whether planners do half of what they do in other large models. */
  static boolean isHuge(Model model) {
    return model.live().pairs() >= LEAST_HUGE_PAIRS;
  }

  /** The rounds in a block: 1 in a small model, and from 4 to 32 in a large one. */
  static int block(Model model) {
    int pairs = model.live().pairs();
    return pairs < LEAST_LARGE_PAIRS
        ? 1
        : Math.min(LONGEST_BLOCK, Integer.highestOneBit(pairs / PAIRS_PER_ROUND));
  }
}
