package dev.tack.learn.engine;

import dev.tack.round.Costs;
import dev.tack.round.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Player} shows of its open round. Nothing here changes it, and no array may be
 * written to.
 */
public interface PlayerView {
  /** The declared policy. */
  double[] policy();

  /** The distribution over declared states that the round starts in. */
  double[] origin();

  /**
   * The expected visits to each declared state in a step of the horizon. Without one, the step is
   * 0.
   */
  double[] visits(int step);

  /** What the round would be charged for costs that have no gaps. */
  double wouldLose(Costs costs);

  /**
   * Under partial feedback, what each declared pair is taken to cost, perhaps step by step; else
   * empty.
   */
  double[] estimate();

  /** Under partial feedback, how often each declared pair was seen. */
  double[] sightings();

  /** The weights of the report's experts. */
  double[] weights();

  Report report();

  /** Warnings of what the open round should have been told, and has not been yet. */
  default List<String> lacking() {
    return List.of();
  }

  /** Null where the transitions are not learnt. */
  default @Nullable Learnt learnt() {
    return null;
  }

  /** Estimates, which need no state. */
  Memory memory();

  /**
   * A player's memory, in bytes.
   *
   * @param fixed all but the rows of its slots
   * @param mostRows the most that rows add, beside those of waiting rounds
   * @param waitingRound what each of those adds
   */
  record Memory(long fixed, long mostRows, long waitingRound) {}
}
