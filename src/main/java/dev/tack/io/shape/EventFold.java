package dev.tack.io.shape;

import static java.util.Objects.requireNonNull;

import dev.tack.io.text.Stamp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Adds up rows that are events while they are read, so that memory follows the steps and not the
 * lines. Their times are not understood yet, so rows are merged only within a stretch that no step
 * can divide.
 */
final class EventFold {
  private static final int DAY = 86_400;

  /** Every zone's offset is a multiple of this. */
  private static final int QUARTER = 900;

  private record Place(String key, Stamp stamp, boolean foreign) {}

  /** A merged row, and how many values each of its series has had. */
  private record Merged(HistoryRow row, int[] counts) {}

  private final Map<Place, Merged> merged = new HashMap<>();
  private final List<SeriesOptions> series;
  private final int stretch;

  /**
   * Takes a number of seconds that divides both a step and a day; 1 to merge only rows of the same
   * time.
   */
  EventFold(List<SeriesOptions> series, int stretch) {
    this.series = series;
    this.stretch = stretch;
  }

  /**
   * Merges a row into an earlier one, and says whether there was one. A series that is not added up
   * gets its mean.
   */
  boolean absorbs(HistoryRow row) {
    Stamp stamp = requireNonNull(row.stamp);
    int length = stamp.zone() == null ? stretch : ArithmeticUtils.gcd(stretch, QUARTER);
    // A time on the edge stays there, as it may be the end of a step.
    int within = stamp.seconds() % length;
    row.stamp =
        within <= 0 || stamp.end() != null
            ? stamp
            : stamp.with(stamp.seconds() - within + Math.min(length, DAY) / 2, stamp.zone(), null);
    Merged earlier =
        merged.computeIfAbsent(
            new Place(row.key, row.stamp, row.foreign),
            any -> new Merged(row, new int[row.series()]));
    for (int i = 0; i < row.series(); i++) {
      double value = row.value(i);
      double before = earlier.row.value(i);
      if (!Double.isNaN(value) && earlier.counts[i]++ > 0) {
        earlier.row.set(
            i,
            series.get(i).isAdded()
                ? before + value
                : before + (value - before) / earlier.counts[i]);
      } else if (!Double.isNaN(value)) {
        earlier.row.set(i, value);
      }
    }
    earlier.row.atLeast |= row.atLeast;
    return earlier.row != row;
  }
}
