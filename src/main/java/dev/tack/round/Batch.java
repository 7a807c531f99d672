package dev.tack.round;

import static java.util.Objects.requireNonNull;

import dev.tack.numeric.Vectors;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Feedback for a series of rounds, as a request or a file gives it.
 *
 * @param round the first one's number; null for the open round
 * @param warnings what was changed or left out while it was read
 * @param numbers each entry's round, in a history that leaves out the rounds that had no feedback;
 *     else empty
 */
public record Batch(
    @Nullable Long round, List<Entry> entries, List<String> warnings, long[] numbers) {
  public Batch(@Nullable Long round, List<Entry> entries, List<String> warnings) {
    this(round, entries, warnings, new long[0]);
  }

  /** An entry's round, if the first entry is for the given one. */
  public long number(long first, int index) {
    return numbers.length == 0 ? first + index : first + numbers[index] - numbers[0];
  }

  /** This batch, beginning at the given round unless it says its own. */
  public Batch orFrom(@Nullable Long first) {
    return round != null ? this : new Batch(first, entries, warnings, numbers);
  }

  /** This batch's entries, as rounds that follow each other. */
  public Batch consecutive() {
    return new Batch(round, entries, warnings);
  }

  /**
   * One round.
   *
   * @param time when it began, in ISO 8601
   * @param features what was known before it was decided
   * @param nextHint a forecast of the next round's costs
   * @param published the part of its own costs that was known before it was decided
   * @param conditions where it started, what was closed, and its parameters
   */
  public record Entry(
      Costs costs,
      @Nullable String time,
      double @Nullable [] features,
      @Nullable Costs nextHint,
      @Nullable Costs published,
      Input.Context conditions) {
    public Entry(
        Costs costs,
        @Nullable String time,
        double @Nullable [] features,
        @Nullable Costs nextHint) {
      this(costs, time, features, nextHint, null, Input.Context.none());
    }

    /** What is known before it is decided, given the hint that came with the round before. */
    public Input.Context ahead(long round, @Nullable Costs hint) {
      // A forecast of the other signals goes with a model's own known ones, which are taken as they
      // are.
      boolean both = published != null && hint instanceof Costs.Signals;
      Costs told =
          published == null
              ? hint
              : both
                  ? new Costs.Signals(
                      Vectors.withoutGaps(published.values(), requireNonNull(hint).values()))
                  : published;
      return conditions.in(round, told, features).certainIf(published != null && !both);
    }
  }

  /**
   * The step that closes an entry's round and opens the next, if the first entry is for the given
   * round.
   */
  public List<Input> step(long first, int index) {
    Entry entry = entries.get(index);
    long number = number(first, index);
    boolean followed = index + 1 < entries.size() && number(first, index + 1) == number + 1;
    return Input.closing(
        new Input.Feedback(number, entry.costs, entry.time),
        followed
            ? entries.get(index + 1).ahead(number + 1, entry.nextHint)
            : Input.Context.of(number + 1, entry.nextHint, null));
  }

  /** What was known ahead of an entry that follows no other, if anything was. */
  public Optional<Input.Context> opening(long first, int index) {
    return Optional.of(entries.get(index).ahead(number(first, index), null))
        .filter(known -> !known.isEmpty());
  }
}
