package dev.tack.strategy;

import dev.tack.learner.Expert;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm on the live model. Its constructor is cheap and only takes slots from a {@link
 * dev.tack.state.StateStore}, which hold all its state. Vectors are over live pairs.
 */
public interface Strategy {
  /** Fills the slots for the first round. */
  void start(Round round);

  /** Decides the open round. It is called again whenever more is known. */
  void decide(Round round, Foresight foresight);

  /** The open round has been played. Its loss is learnt from next, or later. */
  default void played() {}

  double[] occupancy();

  double[] policy();

  /** Null if it has none, or if no state outside the live ones has a choice. */
  default @Nullable Outlook outlook(Round round) {
    return null;
  }

  /** The ids of all its experts, also of those that join later. An id never changes. */
  List<String> expertIds();

  /** In the order of the ids. */
  double[] weights();

  Expert expert(int index);

  /** What an expert does, for those who have not read the paper. */
  default String explain(int index) {
    return BaseLearner.explain(expert(index).stepSize());
  }

  /** Null unless it forecasts, and has seen a loss. */
  default @Nullable Forecast forecast(Round round) {
    return null;
  }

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
