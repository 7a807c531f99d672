package dev.tack.round;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Grid;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Something that a session is told. Its inputs, in their order of arrival, are all that it is. */
public sealed interface Input {
  /** The round that it concerns. */
  long round();

  /** Has a method for each kind of input, so that a new kind cannot be overlooked. */
  interface Handler<T> {
    T context(Context context);

    T feedback(Feedback feedback);

    T open(Open open);

    T giveUp(GiveUp giveUp);

    /** Only a session on a clock takes these. */
    default T timed(Timed timed) {
      throw new InvalidInputException("This session has rounds, and takes nothing by its time.");
    }
  }

  <T> T handle(Handler<T> handler);

  /**
   * What is known of the open round before it is played. A field that is null stays as it was.
   *
   * @param features one value for each, perhaps step by step
   * @param certain whether the hint is what the round will cost, and no forecast of it
   * @param promised where certain hints and others have been merged, what the certain ones said
   * @param point where it starts, in a model whose state may lie between the declared ones
   * @param parameters values for the model's parameters, which hold in later rounds too. NaN is one
   *     that stays as it was.
   */
  record Context(
      long round,
      @Nullable Costs hint,
      double @Nullable [] features,
      @Nullable List<Closure> closed,
      @Nullable List<StartShare> start,
      boolean certain,
      @Nullable Costs promised,
      double @Nullable [] point,
      double @Nullable [] parameters)
      implements Input {
    public Context(
        long round,
        @Nullable Costs hint,
        double @Nullable [] features,
        @Nullable List<Closure> closed,
        @Nullable List<StartShare> start) {
      this(round, hint, features, closed, start, false, null, null, null);
    }

    public static Context of(long round, @Nullable Costs hint, double @Nullable [] features) {
      return new Context(round, hint, features, null, null);
    }

    /**
     * A context that says nothing, to which conditions can be added before their round is known.
     */
    public static Context none() {
      return of(0, null, null);
    }

    /** These conditions in a round, beside a hint and features. */
    public Context in(long number, @Nullable Costs newHint, double @Nullable [] newFeatures) {
      return new Context(
          number, newHint, newFeatures, closed, start, false, null, point, parameters);
    }

    public Context certainIf(boolean known) {
      return new Context(
          round, hint, features, closed, start, known && hint != null, promised, point, parameters);
    }

    public Context promising(@Nullable Costs part) {
      return new Context(round, hint, features, closed, start, certain, part, point, parameters);
    }

    public Context closing(@Nullable List<Closure> closures) {
      return new Context(
          round, hint, features, closures, start, certain, promised, point, parameters);
    }

    public Context startingAt(double @Nullable [] state) {
      return new Context(
          round, hint, features, closed, start, certain, promised, state, parameters);
    }

    public Context setting(double @Nullable [] values) {
      return new Context(round, hint, features, closed, start, certain, promised, point, values);
    }

    public Context withoutHint() {
      return in(round, null, features);
    }

    /** The part of the hint that was given as certain, with gaps for the rest; null if none was. */
    public @Nullable Costs certainPart() {
      return certain ? hint : promised;
    }

    public boolean isEmpty() {
      return hint == null && features == null && !hasConditions();
    }

    public boolean hasConditions() {
      return closed != null || hasStart() || parameters != null;
    }

    public boolean hasStart() {
      return start != null || point != null;
    }

    /** The values of the parameters; empty if none was changed. */
    public double[] changedParameters() {
      return requireNonNullElse(parameters, new double[0]);
    }

    /** The start that it names, as a distribution over a grid; empty if it names none. */
    public double[] startOn(Grid states) {
      return point != null
          ? states.mass(states.within("start", point))
          : start == null ? new double[0] : startOver(states.size());
    }

    /** The declared pairs that are closed, step by step. */
    public BitSet closedIn(Mdp mdp) {
      BitSet pairs = new BitSet();
      for (Closure one : requireNonNullElse(closed, List.<Closure>of())) {
        (one.step == null ? IntStream.range(0, mdp.steps()) : IntStream.of(one.step))
            .forEach(step -> pairs.set(step * mdp.pairs() + one.pair));
      }
      return pairs;
    }

    /** Refuses conditions that name what the MDP lacks. */
    public void requireFits(Mdp mdp) {
      if (point != null
          || parameters != null
          || (closed != null
              && !closed.stream().allMatch(one -> one.step == null || one.step < mdp.horizon()))
          || (start != null
              && !start.stream()
                  .allMatch(one -> one.state < mdp.states().size() && one.probability >= 0))) {
        throw new InvalidInputException("closed or start names what the MDP does not have.");
      }
    }

    /** Where the round starts, as a distribution over declared states. */
    public double[] startOver(Mdp mdp) {
      return start == null ? mdp.start() : startOver(mdp.states().size());
    }

    /** The start that it names, over so many states. */
    public double[] startOver(int states) {
      double[] mass = new double[states];
      requireNonNull(start).forEach(one -> mass[one.state] += one.probability);
      return mass;
    }

    @Override
    public <T> T handle(Handler<T> handler) {
      return handler.context(this);
    }
  }

  /** A declared pair that cannot be taken in one step of a horizon, or without a step, in any. */
  record Closure(int pair, @Nullable Integer step) {}

  /** A declared state, and the probability that the round starts there. */
  record StartShare(int state, double probability) {
    public static List<StartShare> of(double[] mass) {
      return IntStream.range(0, mass.length)
          .filter(x -> mass[x] > 0)
          .mapToObj(x -> new StartShare(x, mass[x]))
          .toList();
    }
  }

  /**
   * What a round cost.
   *
   * @param time when the round began, in ISO 8601, if that was given
   */
  record Feedback(long round, Costs costs, @Nullable String time) implements Input {
    @Override
    public <T> T handle(Handler<T> handler) {
      return handler.feedback(this);
    }
  }

  /**
   * A round opens, and the one before it can no longer be decided. If that has had no feedback, it
   * waits.
   */
  record Open(long round) implements Input {
    @Override
    public <T> T handle(Handler<T> handler) {
      return handler.open(this);
    }
  }

  /** A round that waits will never have its feedback. */
  record GiveUp(long round) implements Input {
    @Override
    public <T> T handle(Handler<T> handler) {
      return handler.giveUp(this);
    }
  }

  /**
   * Rows that have times and no round, as a table of numbers. The session that takes them says what
   * its columns are.
   *
   * @param form what the rows are
   * @param keys names that the rows refer to by their places
   */
  record Timed(String form, double[] values, List<String> keys) implements Input {
    /** A session without rounds stays in the first for ever. */
    @Override
    public long round() {
      return 1;
    }

    @Override
    public <T> T handle(Handler<T> handler) {
      return handler.timed(this);
    }
  }

  /** The usual step: a round's feedback, and the next round, with its hint if it has one. */
  static List<Input> closing(long round, Costs costs, @Nullable Costs nextHint) {
    return closing(new Feedback(round, costs, null), Context.of(round + 1, nextHint, null));
  }

  static List<Input> closing(Feedback feedback, Context next) {
    Input open = new Open(next.round());
    return next.isEmpty() ? List.of(feedback, open) : List.of(feedback, open, next);
  }
}
