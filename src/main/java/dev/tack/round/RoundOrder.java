package dev.tack.round;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows a session's steps without learning, to see that they come in an order that can be. */
public final class RoundOrder implements Input.Handler<Boolean> {
  private final Set<Long> waiting = new HashSet<>();
  private long open = 1;
  private boolean settled;

  public long open() {
    return open;
  }

  /**
   * Whether a step can come next. The open round's feedback is followed by the next round's
   * opening.
   */
  public boolean takes(List<Input> step) {
    return step.stream().allMatch(input -> input.handle(this)) && !settled;
  }

  @Override
  public Boolean context(Input.Context context) {
    return !settled && context.round() == open;
  }

  @Override
  public Boolean feedback(Input.Feedback feedback) {
    boolean fits = !settled && (feedback.round() == open || waiting.remove(feedback.round()));
    settled = feedback.round() == open;
    return fits;
  }

  @Override
  public Boolean open(Input.Open next) {
    if (!settled) {
      waiting.add(open);
    }
    settled = false;
    return next.round() == ++open;
  }

  @Override
  public Boolean timed(Input.Timed timed) {
    return open == 1;
  }

  @Override
  public Boolean giveUp(Input.GiveUp giveUp) {
    return !settled && waiting.remove(giveUp.round());
  }
}
