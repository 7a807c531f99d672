package dev.tack.learn.strategy;

import dev.tack.round.Report;
import dev.tack.round.Round;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm on the live part of a {@link Model}. Its constructor is cheap and only takes slots
 * from a {@link StateStore}, which hold all its state. Vectors are over live pairs.
 */
public interface Strategy {
  /** Fills the slots for the first round. */
  void start(Round round);

  /** Decides the open round. It is called again whenever more is known. */
  void decide(Round round, KnownAhead ahead);

  /** The open round has been played. Its loss is learnt from next, or later. */
  default void played() {}

  double[] occupancy();

  double[] policy();

  /** Null if it has none, or if no state outside the live ones has a choice. */
  default @Nullable OutsideGuide guide() {
    return null;
  }

  /** In the order of the report's experts. */
  default double[] weights() {
    return new double[] {1};
  }

  /** About how many arrays over live pairs it holds. */
  int vectors();

  Report report(Round open);
}
