package dev.tack.session;

import dev.tack.evaluation.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a session's log. With a loss it closes its round, and its hint is for the next.
 * Without one it gives the round itself a hint.
 *
 * @param part its number among its round's events, from 0
 * @param weights the experts' weights in the closed round, packed; for display only
 */
public record Event(
    long round,
    int part,
    double @Nullable [] loss,
    double @Nullable [] hint,
    byte @Nullable [] weights,
    Outcome outcome,
    double cumulativeLoss) {

  static Event hint(long round, int part, double[] hint) {
    return new Event(round, part, null, hint, null, Outcome.ZERO, 0);
  }

  boolean closes() {
    return loss != null;
  }
}
