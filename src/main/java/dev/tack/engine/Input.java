package dev.tack.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Something that a session is told. Its inputs, in their order of arrival, are all that it is. */
public sealed interface Input {
  /** The round that it concerns. */
  long round();

  /**
   * What is known of the open round before it is played. A field that is null stays as it was.
   *
   * @param features one value for each, or each one's steps one after the other
   * @param closed declared pairs; one that is closed in one step only has the pairs times (step +
   *     1) added
   * @param start declared states and their probabilities, in turn
   */
  record Context(
      long round,
      @Nullable Costs hint,
      double @Nullable [] features,
      double @Nullable [] closed,
      double @Nullable [] start)
      implements Input {
    public static Context ofHint(long round, Costs hint) {
      return new Context(round, hint, null, null, null);
    }

    public boolean isEmpty() {
      return hint == null && features == null && !hasConditions();
    }

    public boolean hasConditions() {
      return closed != null || start != null;
    }

    /** Its closures and its start, for a model. */
    public Conditions conditions(Model model) {
      if (!hasConditions()) {
        return model.usualConditions();
      }
      Mdp mdp = model.mdp();
      BitSet pairs = new BitSet();
      for (double entry : requireNonNullElse(closed, new double[0])) {
        int pair = (int) entry;
        if (pair >= mdp.pairs()) {
          pairs.set(pair - mdp.pairs());
        } else {
          IntStream.range(0, mdp.steps()).forEach(step -> pairs.set(step * mdp.pairs() + pair));
        }
      }
      double[] mass = start == null ? mdp.start() : new double[mdp.states().size()];
      for (int i = 0; start != null && i < start.length; i += 2) {
        mass[(int) start[i]] += start[i + 1];
      }
      return new Conditions(model, pairs, mass);
    }
  }

  /**
   * A round opens, and the one before it can no longer be decided. If that has had no feedback, it
   * waits.
   */
  record Open(long round) implements Input {}

  /** A round that waits will never have its feedback. */
  record GiveUp(long round) implements Input {}

  /**
   * What a round cost.
   *
   * @param time when the round began, in ISO 8601, if that was given
   */
  record Feedback(long round, Costs costs, @Nullable String time) implements Input {}

  /** The usual step: a round's feedback, and the next round, with its hint if it has one. */
  static List<Input> closing(long round, Costs costs, @Nullable Costs nextHint) {
    return closing(
        new Feedback(round, costs, null), new Context(round + 1, nextHint, null, null, null));
  }

  static List<Input> closing(Feedback feedback, Context next) {
    Input open = new Open(next.round());
    return next.isEmpty() ? List.of(feedback, open) : List.of(feedback, open, next);
  }
}
