package dev.tack.learn.engine;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rounds that are missing between those that have times, so that a missing day does not
 * shift a season. It learns how far apart rounds are, and which times of the week have one: a
 * weekend that never has a round is not missing. A time that goes back or far ahead may be
 * mistyped, so it counts only once the next one bears it out.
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

  /** A gap of more rounds than this is not taken on one time's word. */
  private static final int LONGEST_TRUSTED_GAP = 14;

  /** The newest round whose time is trusted, and that time in seconds on the clock. */
  private final Slot last;

  /** A later round and its time, if that has yet to be borne out. */
  private final Slot doubtful;

  /** The usual distance, and its votes, by Boyer and Moore's majority count. */
  private final Slot spacing;

  /** For each time of the week, a fading mean of whether it had a round; 0 until it first has. */
  private final Slot usual;

  private final Slot missing;

  RoundCalendar(StateStore state) {
    last = state.slot("last");
    doubtful = state.slot("doubtful");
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
    if (given.isEmpty() || round <= Math.max(last.scalar(), doubtful.scalar())) {
      return;
    }
    long time = given.getAsLong();
    if (!follows(round, time) && !doubtful.isEmpty() && time > doubtful.get()[1]) {
      moveTo((long) doubtful.scalar(), (long) doubtful.get()[1]);
    }
    if (follows(round, time)) {
      doubtful.clear();
      moveTo(round, time);
    } else {
      doubtful.set((double) round, (double) time);
    }
  }

  Optional<String> doubt() {
    return doubtful.isEmpty()
        ? Optional.empty()
        : Optional.of(
            String.format(
                "Round %s has the time %s, and round %s had %s. In case that is mistyped, the"
                    + " season goes by it only if the next time follows it.",
                (long) doubtful.scalar(), clock(doubtful), (long) last.scalar(), clock(last)));
  }

  private static LocalDateTime clock(Slot timed) {
    return LocalDateTime.ofEpochSecond((long) timed.get()[1], 0, ZoneOffset.UTC);
  }

  private boolean follows(long round, long time) {
    return last.isEmpty()
        || (time >= last.get()[1]
            && (!knowsSpacing()
                || usualSteps((long) last.get()[1], time) - (round - last.scalar())
                    <= LONGEST_TRUSTED_GAP));
  }

  private boolean knowsSpacing() {
    return !spacing.isEmpty() && spacing.get()[1] >= LEAST_VOTES;
  }

  /** A move back in time takes back the rounds that were counted as missing for it. */
  private void moveTo(long round, long time) {
    long rounds = round - (long) last.scalar();
    long before = last.isEmpty() ? time : (long) last.get()[1];
    last.set((double) round, (double) time);
    if (time > before) {
      vote((double) (time - before) / rounds);
      long skipped = Math.max(0, usualSteps(before, time) - rounds);
      noteUsualTimes(before, time);
      missing.set(missing.scalar() + (knowsSpacing() ? (double) skipped : 0));
    } else if (time < before && knowsSpacing()) {
      double left = missing.scalar() - (double) (usualSteps(time, before) + rounds);
      missing.set(left >= 0 ? left : missing.scalar());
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

  /** The steps in a week; 0 if rounds are taken to come at all times. */
  private int slots() {
    long step = Math.round(spacing.scalar());
    return step == 0 || WEEK % step != 0 || WEEK / step > MOST_SLOTS ? 0 : (int) (WEEK / step);
  }

  /** Of the steps from one time to another, how many usually have a round. The last one has. */
  private long usualSteps(long from, long to) {
    long steps = Math.round((to - from) / spacing.scalar());
    int slots = slots();
    if (slots == 0) {
      return steps;
    }
    double[] was = Arrays.copyOf(usual.get(), slots);
    long first = Math.floorDiv(from, WEEK / slots);
    long count = 1;
    for (long k = 1; k < Math.min(steps, slots + 1); k++) {
      count += was[Math.floorMod(first + k, slots)] > 0.5 ? (steps - 1 - k) / slots + 1 : 0;
    }
    return count;
  }

  /** Learns that two times had a round, and the steps between them none. */
  private void noteUsualTimes(long from, long to) {
    long steps = Math.round((to - from) / spacing.scalar());
    int slots = slots();
    if (slots > 0) {
      double[] was = Arrays.copyOf(usual.get(), slots);
      double[] now = was.clone();
      long first = Math.floorDiv(from, WEEK / slots);
      int begun = Math.floorMod(first, slots);
      now[begun] = was[begun] == 0 ? 1 : was[begun];
      for (long k = 1; k < Math.min(steps, slots + 1); k++) {
        now[Math.floorMod(first + k, slots)] *= 0.75;
      }
      int own = Math.floorMod(first + steps, slots);
      now[own] = was[own] == 0 ? 1 : 0.75 * was[own] + 0.25;
      usual.set(now);
    }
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
