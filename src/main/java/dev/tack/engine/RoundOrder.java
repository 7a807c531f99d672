package dev.tack.engine;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows a session's steps without learning, to see that they come in an order that can be. */
public final class RoundOrder {
  private final Set<Long> waiting = new HashSet<>();
  private long open = 1;

  public long open() {
    return open;
  }

  /**
   * Whether a step can come next. The open round's feedback is followed by the next round's
   * opening.
   */
  public boolean takes(List<Input> step) {
    boolean settled = false;
    for (Input input : step) {
      boolean fits;
      if (input instanceof Input.Open) {
        if (!settled) {
          waiting.add(open);
        }
        fits = input.round() == ++open;
      } else if (input instanceof Input.Context) {
        fits = !settled && input.round() == open;
      } else {
        fits =
            !settled
                && (waiting.remove(input.round())
                    || (input instanceof Input.Feedback && input.round() == open));
      }
      if (!fits) {
        return false;
      }
      settled = input instanceof Input.Feedback && input.round() == open;
    }
    return !settled;
  }
}
