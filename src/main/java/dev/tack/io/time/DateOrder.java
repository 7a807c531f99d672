package dev.tack.io.time;

import static java.util.Objects.requireNonNull;

import dev.tack.io.text.Stamp;
import dev.tack.mdp.Words;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells from all of a file's dates whether those such as 01/02/2024 have their month first. */
final class DateOrder {
  private DateOrder() {}

  /** Refuses a date that does not exist, and a file that could be either. */
  static boolean monthFirst(List<? extends TimedRow> rows, @Nullable String given, String column) {
    Optional<? extends TimedRow> notDayFirst =
        rows.stream().filter(row -> !fits(stamp(row), false)).findFirst();
    Optional<? extends TimedRow> notMonthFirst =
        rows.stream().filter(row -> !fits(stamp(row), true)).findFirst();
    boolean monthFirst =
        given != null
            ? given.startsWith("month")
            : notDayFirst.isPresent()
                && notMonthFirst.map(row -> row.line > notDayFirst.get().line).orElse(true);
    Optional<? extends TimedRow> wrong = monthFirst ? notMonthFirst : notDayFirst;
    if (wrong.isPresent()) {
      throw wrong
          .get()
          .fault(
              "column "
                  + Words.quote(column)
                  + " has a date that does not exist"
                  + (stamp(wrong.get()).open()
                      ? ", with the "
                          + (monthFirst ? "month" : "day")
                          + " first as in the rest of the file."
                      : "."));
    }
    if (given == null && notDayFirst.isEmpty() && notMonthFirst.isEmpty()) {
      for (TimedRow row : rows) {
        Stamp stamp = stamp(row);
        if (stamp.open() && stamp.first() != stamp.second()) {
          throw row.fault(
              String.format(
                  Locale.ROOT,
                  "in %02d/%02d/%d the day cannot be told from the month, and no other date of the"
                      + " file tells. Add dateOrder=day-first or dateOrder=month-first.",
                  stamp.first(),
                  stamp.second(),
                  stamp.year()));
        }
      }
    }
    return monthFirst;
  }

  private static Stamp stamp(TimedRow row) {
    return requireNonNull(row.stamp);
  }

  /** An interval that begins at a time of day does not last for weeks. */
  private static boolean fits(Stamp stamp, boolean monthFirst) {
    return stamp.local(monthFirst) != null
        && (!stamp.open() || stamp.seconds() <= 0 || length(stamp, monthFirst) <= 2 * Moment.DAY);
  }

  /** The seconds of an interval; 0 for a moment. */
  static long length(Stamp stamp, boolean monthFirst) {
    LocalDateTime from = stamp.local(monthFirst);
    LocalDateTime until = stamp.end() == null ? null : stamp.end().local(monthFirst);
    long length = from == null || until == null ? 0 : Duration.between(from, until).toSeconds();
    // As in 23:00-00:00.
    return length < 0 && requireNonNull(stamp.end()).seconds() == 0
        ? Math.max(0, length + Moment.DAY)
        : Math.max(0, length);
  }
}
