package dev.tack.engine;

import java.util.List;

/** Follows a session's steps without learning, to see that they come in an order that can be. */
public final class RoundOrder {
  private long open = 1;

  public long open() {
    return open;
  }

  /** Whether a step can come next: context for the open round, after its feedback if it has any. */
  public boolean takes(List<Input> step) {
    boolean settled = false;
    for (Input input : step) {
      if (input instanceof Input.Open && settled) {
        open++;
      } else if (settled || input instanceof Input.Open) {
        return false;
      }
      if (input.round() != open) {
        return false;
      }
      settled = input instanceof Input.Feedback;
    }
    return !settled;
  }
}
