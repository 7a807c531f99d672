package dev.tack.learn.engine;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rounds that are missing between those that have times, so that a missing day does not
 * shift a season. It learns how far apart rounds are, and which times of the week have one: a
 * weekend that never has a round is not missing.
 */
final class RoundCalendar {
  private static final long DAY = 86_400;
  private static final long WEEK = 7 * DAY;

  /**
   * Two distances are the same if they differ by less than this share, as those of daily trips do.
   */
  private static final double JITTER = 0.25;

  /**
   * A distance counts as the usual one once it has this many votes more than all others. It is
   * outvoted within four times as many.
   */
  private static final int LEAST_VOTES = 3;

  /** A week of five minutes. Closer rounds are taken to come at all times. */
  private static final int MOST_SLOTS = 2016;

  /** The newest round that has a time, and that time in seconds on the clock. */
  private final Slot last;

  /** The usual distance, and its votes, by Boyer and Moore's majority count. */
  private final Slot spacing;

  /** For each time of the week, a fading mean of whether it had a round; 0 until it first has. */
  private final Slot usual;

  private final Slot missing;

  RoundCalendar(StateStore state) {
    last = state.slot("last");
    spacing = state.slot("spacing");
    usual = state.slot("usual");
    missing = state.slot("missing");
  }

  /** A round's number if none had been missing so far. */
  long place(long round) {
    return round + (long) missing.scalar();
  }

  /** Takes the time of a round whose feedback has come. */
  void see(long round, @Nullable String iso) {
    OptionalLong given = seconds(iso);
    if (given.isEmpty() || round <= last.scalar()) {
      return;
    }
    long time = given.getAsLong();
    long rounds = round - (long) last.scalar();
    long before = last.isEmpty() ? time : (long) last.get()[1];
    last.set((double) round, (double) time);
    if (time > before) {
      vote((double) (time - before) / rounds);
      long steps = Math.round((time - before) / spacing.scalar());
      long skipped = Math.max(0, usualSteps(before, steps) - rounds);
      missing.set(missing.scalar() + (spacing.get()[1] >= LEAST_VOTES ? (double) skipped : 0));
    }
  }

  private void vote(double apart) {
    double votes = spacing.isEmpty() ? 0 : spacing.get()[1];
    if (Math.abs(apart - spacing.scalar()) < JITTER * spacing.scalar()) {
      spacing.set(spacing.scalar(), Math.min(4 * LEAST_VOTES, votes + 1));
    } else if (votes > 0) {
      spacing.set(spacing.scalar(), votes - 1);
    } else {
      spacing.set(
          LongStream.of(DAY, WEEK)
              .asDoubleStream()
              .filter(round -> Math.abs(apart - round) < JITTER * round)
              .findFirst()
              .orElse(apart),
          1);
      usual.clear();
    }
  }

  /**
   * Of so many steps from a time, how many usually have a round. The last has one now, and the
   * others had none.
   */
  private long usualSteps(long from, long steps) {
    long step = Math.round(spacing.scalar());
    if (step == 0 || WEEK % step != 0 || WEEK / step > MOST_SLOTS) {
      return steps;
    }
    int slots = (int) (WEEK / step);
    double[] was = Arrays.copyOf(usual.get(), slots);
    double[] now = was.clone();
    long first = Math.floorDiv(from, step);
    now[Math.floorMod(first, slots)] =
        was[Math.floorMod(first, slots)] == 0 ? 1 : was[Math.floorMod(first, slots)];
    long count = 1;
    for (long k = 1; k < Math.min(steps, slots + 1); k++) {
      int slot = Math.floorMod(first + k, slots);
      count += was[slot] > 0.5 ? (steps - 1 - k) / slots + 1 : 0;
      now[slot] *= 0.75;
    }
    int own = Math.floorMod(first + steps, slots);
    now[own] = usual.isEmpty() || was[own] == 0 ? 1 : 0.75 * was[own] + 0.25;
    usual.set(now);
    return count;
  }

  private static OptionalLong seconds(@Nullable String iso) {
    try {
      return iso == null
          ? OptionalLong.empty()
          : OptionalLong.of(
              LocalDateTime.parse(
                      iso.length() == 10
                          ? iso + "T00:00"
                          : iso.replaceFirst("(Z|[-+]\\d\\d:\\d\\d)$", ""))
                  .toEpochSecond(ZoneOffset.UTC));
    } catch (DateTimeParseException unreadable) {
      return OptionalLong.empty();
    }
  }
}
