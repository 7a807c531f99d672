package dev.tack.learn.engine;

import dev.tack.round.Costs;
import dev.tack.round.Trace;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The open round's policy in a model whose state may lie between the declared ones. A state is a
 * value for each of its variables.
 */
public interface Course {
  /** One way through the round: its states, and the declared action in each but the last. */
  record Way(List<double[]> states, int[] actions) {}

  /** What the policy does on the signals that came. Chance is what is likeliest. */
  Trace trace(Costs signals);

  /** The declared action. It refuses a goal. */
  int action(int step, double[] state);

  /**
   * The way on the signals that are expected. Chance is drawn with uniform numbers, or without them
   * is what is likeliest.
   *
   * @param state null for where the policy is expected to be in that step
   */
  Way way(int step, double @Nullable [] state, @Nullable DoubleSupplier uniform);
}
