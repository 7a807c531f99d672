package dev.tack.storage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a session: its inputs, and what came of them.
 *
 * @param release the release of Tack that first applied it
 * @param openRound the round that was open afterwards
 * @param weights with feedback, the experts' weights in that round, as {@link PackedWeights}
 * @param outcome with feedback, what that round lost
 * @param cumulativeLoss the sum of all rounds' expected losses so far
 * @param facts with feedback, that round's features and conditions, if it had any
 */
public record Event(
    int release,
    List<Input> inputs,
    long openRound,
    byte[] weights,
    Outcome outcome,
    double cumulativeLoss,
    Input.@Nullable Context facts) {
  /** A session's first event. */
  public static Event start(int release) {
    return new Event(release, List.of(), 1, new byte[0], Outcome.ZERO, 0, null);
  }

  /** A row of format 1: a loss with the next round's hint, or a hint for the round itself. */
  public static Event ofFormatOne(
      long round,
      double @Nullable [] loss,
      double @Nullable [] hint,
      byte @Nullable [] weights,
      Outcome outcome,
      double cumulativeLoss) {
    Costs forecast = hint == null ? null : Costs.losses(hint);
    return new Event(
        1,
        loss == null
            ? List.of(Input.Context.ofHint(round, requireNonNull(forecast)))
            : Input.closing(round, Costs.losses(loss), forecast),
        loss == null ? round : round + 1,
        requireNonNullElse(weights, new byte[0]),
        outcome,
        cumulativeLoss,
        null);
  }

  public Input.@Nullable Feedback feedback() {
    for (Input input : inputs) {
      if (input instanceof Input.Feedback feedback) {
        return feedback;
      }
    }
    return null;
  }

  /** The round whose feedback it holds, or 0. */
  public long settledRound() {
    Input.Feedback feedback = feedback();
    return feedback == null ? 0 : feedback.round();
  }
}
