package dev.tack.problem;

import dev.tack.round.Costs;
import dev.tack.round.Trace;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Reads a learner's open round in the user's names. Dice give uniform numbers. */
public interface Actor {
  /** The most steps of an episode that are listed. */
  int MOST_STEPS = 100_000;

  /** An action, with its variables if it has any. */
  record Choice(String action, double probability, @Nullable Map<String, Double> values) {}

  /** An action in a state, and its probability there. */
  record Move(String state, String action, double probability) {}

  /**
   * A way through the round.
   *
   * @param end the state that it ends in, unless a transition ends it
   * @param complete false if it has no end, or was cut off
   */
  record Way(List<Move> moves, @Nullable String end, boolean complete) {}

  Choice action(String state, @Nullable Integer step, DoubleSupplier dice);

  /**
   * A drawn way, or without dice the likeliest.
   *
   * @param start null for where the policy is expected to be in that step
   */
  Way way(
      @Nullable String start,
      @Nullable Integer step,
      @Nullable Integer limit,
      @Nullable DoubleSupplier dice);

  /** The likeliest way, given the costs that the round turned out to have. */
  Trace trace(Costs costs);
}
