package dev.tack.io.history;

import static dev.tack.io.time.Moment.DAY;
import static dev.tack.io.time.Moment.WEEK;

import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.shape.HistoryRow;
import dev.tack.io.time.Moment;
import dev.tack.io.time.Spacing;
import dev.tack.mdp.InvalidInputException;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where rounds and their steps lie on the clock. All is in seconds.
 *
 * @param origin when round 0 of the grid begins
 * @param period from one round's start to the next one's, which may leave time between them
 */
record RoundGrid(int horizon, long step, long origin, long period) {
  static RoundGrid of(List<HistoryRow> rows, int horizon, Spacing spacing, HistoryOptions options) {
    long given =
        options.stepMinutes() != null
            ? 60L * options.stepMinutes()
            : spacing.uneven() == null ? spacing.usual() : 0;
    Optional<RoundGrid> cut =
        given == 0 || options.roundStart() != null ? Optional.empty() : cutTo(rows, horizon, given);
    if (cut.isPresent()) {
      return cut.get();
    }
    long step = options.stepMinutes() != null ? given : step(horizon, given, options);
    long length = step * horizon;
    if (length / DAY > 1_000_000) {
      throw new InvalidInputException(
          "A round of "
              + horizon
              + " steps of "
              + Moment.span(step)
              + " is too long. Lower stepMinutes, or the horizon.");
    }
    long first = rows.get(0).time().local();
    if (options.roundStart() != null) {
      long clock = clock(options);
      return new RoundGrid(
          horizon, step, first + Math.floorMod(clock - first, DAY), (length + DAY - 1) / DAY * DAY);
    }
    return new RoundGrid(
        horizon,
        step,
        length == DAY ? 0 : DAY % step == 0 ? first - Math.floorMod(first, step) : first,
        length);
  }

  /** The seconds after midnight at which a round begins. */
  static long clock(HistoryOptions options) {
    return options.roundStart() == null
        ? 0
        : LocalTime.parse(options.roundStart().replaceFirst("^\\d:", "0$0")).toSecondOfDay();
  }

  /**
   * The rows' own spacing, unless the horizon makes a day of hours or their parts. The spacing is 0
   * for uneven rows.
   */
  static long step(int horizon, long spacing, HistoryOptions options) {
    long daily = DAY % horizon == 0 ? DAY / horizon : 0;
    if (daily > 0
        && horizon % 24 == 0
        && (options.holds() || spacing == 0 || daily % spacing == 0)) {
      return daily;
    }
    if (spacing == 0 && (daily == 0 || options.roundStart() != null)) {
      throw new InvalidInputException(
          "The times do not show how long a step is. Add it, as in stepMinutes=60.");
    }
    return spacing == 0 ? daily : spacing;
  }

  /**
   * For a file that has only its rounds' own rows, such as those of the nights, or of Monday to
   * Friday.
   */
  private static Optional<RoundGrid> cutTo(List<HistoryRow> rows, int horizon, long step) {
    return LongStream.of(DAY, WEEK)
        .filter(period -> step * horizon < period && step * horizon != DAY)
        .mapToObj(
            period -> {
              long[] starts =
                  IntStream.range(1, rows.size())
                      .filter(
                          i -> rows.get(i).time().local() - rows.get(i - 1).time().local() > step)
                      .mapToLong(i -> Math.floorMod(rows.get(i).time().local(), period))
                      .toArray();
              return starts.length == 0
                  ? null
                  : new RoundGrid(horizon, step, Spacing.mode(Arrays.stream(starts)), period);
            })
        .filter(
            grid ->
                grid != null
                    && rows.stream()
                            .mapToLong(row -> grid.stepAt(row.time().local()))
                            .max()
                            .orElse(0)
                        == horizon - 1)
        .findFirst();
  }

  long roundAt(long local) {
    return Math.floorDiv(local - origin, period);
  }

  /** The horizon or more for a time between two rounds. */
  long stepAt(long local) {
    return Math.floorMod(local - origin, period) / step;
  }

  long begins(long round) {
    return origin + round * period;
  }

  boolean hasCalendarDays() {
    return step * horizon == DAY && origin % DAY == 0;
  }
}
