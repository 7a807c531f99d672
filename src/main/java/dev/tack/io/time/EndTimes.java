package dev.tack.io.time;

import static dev.tack.io.time.Moment.DAY;
import static dev.tack.io.time.Moment.HOUR;
import static java.util.Objects.requireNonNull;

import dev.tack.io.text.Notes;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Moves times that end their intervals to those intervals' starts. */
public final class EndTimes {
  private static final Pattern END =
      Pattern.compile("(?i).*(\\b(end|ends|ended|ende|bis|to|until|he)\\b|(?<![psrltf])ending).*");

  private EndTimes() {}

  static boolean isEnd(String header) {
    return END.matcher(header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|_", " ")).matches();
  }

  /**
   * Takes rows in order. Those that are whole rounds have their times as labels, which move only if
   * they must or are asked to.
   */
  public static void shift(
      List<? extends TimedRow> rows,
      TimeColumn column,
      boolean areSteps,
      TimeOptions options,
      Notes notes) {
    if (rows.isEmpty()
        || column.givesStarts(rows)
        || rows.stream().noneMatch(row -> row.time().withClock())) {
      return;
    }
    notes.heed("timesAre");
    long usual =
        Spacing.mode(
            IntStream.range(1, rows.size())
                .mapToLong(
                    i -> roughly(rows.get(i).time().instant() - rows.get(i - 1).time().instant()))
                .filter(apart -> apart > 0));
    String why = options.timesAre() == null ? reason(rows, column.name(), areSteps, usual) : null;
    if (why != null) {
      notes.warn(
          why
              + ", so each time was taken as the end of its interval. If they are starts, add"
              + " timesAre=starts.");
    } else if (!"ends".equals(options.timesAre())) {
      return;
    }
    long[] instants =
        rows.stream().mapToLong(row -> row.time().instant()).distinct().sorted().toArray();
    Moment[] ends = new Moment[instants.length];
    for (TimedRow row : rows) {
      int at = Arrays.binarySearch(instants, row.time().instant());
      long before = at == 0 ? usual : instants[at] - instants[at - 1];
      long after = at + 1 == instants.length ? before : instants[at + 1] - instants[at];
      // A file may change from hours to quarter hours. A lone longer distance is a gap.
      boolean steady = before == after && before <= HOUR;
      long length =
          options.holds()
                  || steady
                  || (before < usual && before == roughly(before) && usual % before == 0)
              ? before
              : usual;
      ends[at] = row.time();
      // Where the clocks change, an interval begins by the clock that the last one ended on.
      Moment last = at > 0 && before == length ? ends[at - 1] : null;
      row.moment = last != null ? last : row.time().at(row.time().local() - length);
    }
  }

  /** Seconds without their jitter. */
  private static long roughly(long seconds) {
    return seconds < 45 && seconds % 5 == 0 ? seconds : 60 * Math.round(seconds / 60.0);
  }

  private static @Nullable String reason(
      List<? extends TimedRow> rows, String header, boolean areSteps, long usual) {
    IntSummaryStatistics clock = rows.stream().mapToInt(EndTimes::written).summaryStatistics();
    if (clock.getMax() == DAY && clock.getMin() > 0) {
      return "The times run up to 24:00";
    }
    if (areSteps && isEnd(header)) {
      return "The header is " + Words.quote(header);
    }
    boolean midnights =
        usual < DAY / 2
            && rows.get(0).time().local() % DAY != 0
            && roughly(written(rows.get(0))) == usual
            && written(rows.get(rows.size() - 1)) < Math.min(30, usual);
    return areSteps && midnights
        ? "The rows begin one step after midnight and end at midnight"
        : null;
  }

  private static int written(TimedRow row) {
    return requireNonNull(row.stamp).seconds();
  }
}
