package dev.tack.learner;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm on the live model. Its constructor is cheap and only takes slots from a {@link
 * Memory}. Vectors are over live pairs, and rounds count from 1.
 */
interface Strategy {
  /** Fills the slots for the first round. */
  void start();

  /** Decides the open round. It may be called again with another hint. */
  void propose(long round, double @Nullable [] hint);

  /** Closes the round that was last proposed. */
  void learn(long round, double[] loss);

  double[] occupancy();

  double[] policy();

  /** The weight of every expert that it will ever have, in an order that never changes. */
  double[] weights();

  Expert expert(int index);

  /** Whether an expert has come into play. */
  default boolean joined(int index) {
    return true;
  }

  Map<String, Double> parameters();

  /** About how many arrays over live pairs it holds. */
  int vectors();

  default List<String> warnings() {
    return List.of();
  }
}
