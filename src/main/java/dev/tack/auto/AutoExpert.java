package dev.tack.auto;

import dev.tack.learner.Expert;
import dev.tack.mdp.Conditions;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Round;
import org.jspecify.annotations.Nullable;

/** One of {@link Auto}'s experts. {@link Roster} lists them. */
interface AutoExpert {
  /** Names its state and its weights wherever they are stored, so it never changes. */
  String id();

  Expert describe(double weight);

  /** What it does, for those who have not read the paper. */
  String explain();

  /** The release that added it. It sits out the rounds that earlier ones handled. */
  default int since() {
    return 1;
  }

  /** Whether it has come into play. */
  boolean joined();

  /** Takes what is known of the open round, and asks for any plan that it needs. */
  default void prepare(Round round, Foresight foresight) {}

  /** Null while it sleeps. */
  @Nullable Proposal propose(Round round, Conditions conditions);

  /** Takes a round's loss, and the weight that it had in that round. */
  default void learn(Round round, ScaledLoss loss, double weight) {}

  /** Where the past cannot tell experts apart, the lowest rank is trusted. */
  double rank();
}
