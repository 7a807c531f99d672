package dev.tack.learn.auto;

import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Proposal;
import dev.tack.round.Conditions;
import dev.tack.round.Report;
import dev.tack.round.Round;
import org.jspecify.annotations.Nullable;

/** One of {@link Auto}'s experts. {@link ExpertList} lists them. */
interface AutoExpert {
  /** Names its state and its weights wherever they are stored, so it never changes. */
  String id();

  Report.Member describe();

  /** Takes what is known of the open round, and asks for any plan that it needs. */
  default void prepare(Round round, KnownAhead ahead) {}

  /** Null while it sleeps. */
  @Nullable Proposal propose(Round round, Conditions conditions);

  /** Takes a round's loss, and the weight that it had in that round. */
  default void learn(Round round, ScaledLoss loss, double weight) {}

  /** Where the past cannot tell experts apart, the lowest rank is trusted. */
  double rank();
}
