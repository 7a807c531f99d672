package dev.tack.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a session is told. Its inputs, in their order of arrival, are all that it is. */
public sealed interface Input {
  /** The round that it concerns. */
  long round();

  /** What is known of the open round before it is played. */
  record Context(long round, Costs hint) implements Input {}

  /** A round opens, and the one before it can no longer be decided. */
  record Open(long round) implements Input {}

  /** What a round cost. */
  record Feedback(long round, Costs costs) implements Input {}

  /** The usual step: a round's feedback, and the next round, with its hint if it has one. */
  static List<Input> closing(long round, Costs costs, @Nullable Costs nextHint) {
    Input feedback = new Feedback(round, costs);
    Input open = new Open(round + 1);
    return nextHint == null
        ? List.of(feedback, open)
        : List.of(feedback, open, new Context(round + 1, nextHint));
  }
}
