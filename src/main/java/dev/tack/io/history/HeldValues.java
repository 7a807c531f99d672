package dev.tack.io.history;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.text.Notes;
import dev.tack.io.time.Moment;
import java.util.List;
import java.util.stream.IntStream;

/** Under {@code fill=hold}: the stretch of time for which each row's value lasts. */
final class HeldValues {
  /** Takes a row's value from one time on the clock to another. */
  interface Sink {
    void hold(HistoryRow row, long from, long to);
  }

  /**
   * A change within this many seconds of a step's edge, and a twentieth of a step, is on that edge.
   */
  private static final int MOST_JITTER = 30;

  /** A hold is named if it is longer than a day, and this many times the median. */
  private static final int SUSPICIOUS = 10;

  private HeldValues() {}

  /**
   * Takes one series' rows, in order. The last value lasts as long as any before it did, or to the
   * last step of the file, but not into a round that has no row.
   */
  static void spread(
      List<HistoryRow> rows, long lastOfFile, RoundGrid grid, Notes notes, Sink sink) {
    long[] lengths =
        IntStream.range(1, rows.size())
            .mapToLong(i -> rows.get(i).time().instant() - rows.get(i - 1).time().instant())
            .sorted()
            .toArray();
    long longest = lengths.length == 0 ? 0 : lengths[lengths.length - 1];
    for (int i = 0, next = 0; i < rows.size(); i++) {
      Moment own = rows.get(i).time();
      while (next < rows.size() && rows.get(next).time().instant() <= own.instant()) {
        next++;
      }
      long to;
      if (next == rows.size()) {
        long last = snap(lastOfFile, grid);
        to =
            Math.min(
                grid.begins(grid.roundAt(last) + 1),
                Math.max(
                    last + grid.step(), own.local() + (own.length() > 0 ? own.length() : longest)));
      } else {
        Moment after = rows.get(next).time();
        // Where the clocks go back, the next row may be no later on them.
        to =
            after.local() > own.local()
                ? after.local()
                : own.local() + after.instant() - own.instant();
        if (to - own.local() > Math.max(Moment.DAY, SUSPICIOUS * lengths[lengths.length / 2])) {
          notes.warn(
              "Some values were held far longer than the others, as they are when a logger stops",
              "line " + rows.get(i).line + " until " + after.iso());
        }
      }
      sink.hold(rows.get(i), snap(own.local(), grid), snap(to, grid));
    }
  }

  private static long snap(long local, RoundGrid grid) {
    long off =
        Math.floorMod(local - grid.begins(grid.roundAt(local)) + grid.step() / 2, grid.step())
            - grid.step() / 2;
    return Math.abs(off) <= Math.min(MOST_JITTER, grid.step() / 20) ? local - off : local;
  }
}
