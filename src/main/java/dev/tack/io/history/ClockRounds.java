package dev.tack.io.history;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Lays timed rows out on the clock, a round at a time. Where the steps make a day, a round is a
 * calendar day. Rows in one step are averaged, a short gap is interpolated within its round, and a
 * round with more missing is left out.
 */
final class ClockRounds {
  private static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;

  /** No more than this share of a round is made up. */
  private static final double MOST_FILLED = 1 / 8.0;

  private final int horizon;
  private final long step;
  private final long length;
  private final boolean fillsGaps;
  private final Notes doubled = new Notes();
  private final Notes filled = new Notes();
  private final Notes incomplete = new Notes();
  private final Notes absent = new Notes();

  /** The first few of some places, and their number. */
  private static final class Notes {
    private final List<String> first = new ArrayList<>();
    private int count;

    void add(String place) {
      if (first.size() < 6) {
        first.add(place);
      }
      count++;
    }

    void report(String what, List<String> warnings) {
      if (count > 0) {
        warnings.add(what + ": " + Words.list(first, count) + ".");
      }
    }
  }

  /** The step is in seconds. */
  ClockRounds(int horizon, long step, boolean fillsGaps) {
    this.horizon = horizon;
    this.step = step;
    this.fillsGaps = fillsGaps;
    length = step * horizon;
  }

  List<HistoryRow> gather(List<HistoryRow> rows, List<String> warnings) {
    long first = local(rows.get(0));
    long origin = length == DAY ? 0 : DAY % step == 0 ? first - Math.floorMod(first, step) : first;
    NavigableMap<Long, List<HistoryRow>> blocks = new TreeMap<>();
    rows.forEach(
        row ->
            blocks
                .computeIfAbsent(
                    Math.floorDiv(local(row) - origin, length), block -> new ArrayList<>())
                .add(row));
    List<HistoryRow> rounds = new ArrayList<>();
    blocks.forEach(
        (block, own) -> {
          long begins = origin + block * length;
          Long before = blocks.lowerKey(block);
          if (before != null && before < block - 1) {
            absent.add(
                moment(origin + (before + 1) * length, own).iso()
                    + (before < block - 2 ? " to " + moment(begins - length, own).iso() : "")
                    + " (before line "
                    + own.get(0).line
                    + ")");
          }
          HistoryRow round = average(own, begins);
          if (complete(round, begins, own, before == null, block.equals(blocks.lastKey()))) {
            rounds.add(round.turned(horizon));
          } else {
            incomplete.add(requireNonNull(round.moment).iso() + " (line " + round.line + ")");
          }
        });
    String noun = length == DAY ? "days" : "rounds";
    doubled.report("A time that stands twice, as when the clocks go back, was averaged", warnings);
    filled.report("A missing value, as when the clocks go forward, was interpolated", warnings);
    incomplete.report("These " + noun + " are incomplete, and were left out", warnings);
    absent.report("The file has no rows for these " + noun, warnings);
    return rounds;
  }

  private static long local(HistoryRow row) {
    return requireNonNull(row.moment).local();
  }

  private TimeColumn.Moment moment(long local, List<HistoryRow> near) {
    return new TimeColumn.Moment(
        local, requireNonNull(near.get(0).moment).offset(), length != DAY, 0);
  }

  private HistoryRow average(List<HistoryRow> rows, long begins) {
    HistoryRow round = StepRounds.roundAt(rows.get(0), horizon);
    round.moment = moment(begins, rows);
    round.round = Double.NaN;
    int[] costCounts = new int[round.costs.length];
    int[] featureCounts = new int[round.features.length];
    Set<Long> seen = new HashSet<>();
    boolean noted = false;
    for (HistoryRow row : rows) {
      if (!seen.add(local(row)) && !noted) {
        doubled.add(place(local(row), row));
        noted = true;
      }
      int from = (int) ((local(row) - begins) / step);
      // An hour's row in a day of quarter hours holds for all four.
      long lasts = requireNonNull(row.moment).length();
      long to =
          Math.min(horizon, from + (lasts <= HOUR && isCoarse(rows, lasts) ? lasts / step : 1));
      for (int index = from; index < to; index++) {
        addTo(round.costs, costCounts, index, row.costs);
        addTo(round.features, featureCounts, index, row.features);
      }
    }
    return round;
  }

  /** At a change of the clocks, a lone interval seems longer than it is. */
  private boolean isCoarse(List<HistoryRow> rows, long lasts) {
    return lasts > step && requireNonNull(rows.get(0).moment).length() == lasts;
  }

  private void addTo(double[] means, int[] counts, int index, double[] values) {
    for (int i = 0; i < values.length; i++) {
      int at = i * horizon + index;
      if (!Double.isNaN(values[i])) {
        means[at] =
            ++counts[at] == 1 ? values[i] : means[at] + (values[i] - means[at]) / counts[at];
      }
    }
  }

  /** Fills what can be filled, and says whether the round is then whole. */
  private boolean complete(
      HistoryRow round, long begins, List<HistoryRow> rows, boolean first, boolean last) {
    boolean cutOff =
        (first && local(rows.get(0)) >= begins + step)
            || (last && ends(rows.get(rows.size() - 1)) <= begins + length - step);
    if (!fillsGaps) {
      return !round.hasNoCosts();
    }
    if (cutOff
        || !IntStream.range(0, round.costs.length / horizon)
            .allMatch(i -> fillable(round.costs, i * horizon))) {
      return false;
    }
    for (double[] values : List.of(round.costs, round.features)) {
      for (int from = 0; from < values.length; from += horizon) {
        if (fillable(values, from)) {
          interpolate(values, from, begins, rows);
        }
      }
    }
    return true;
  }

  private static long ends(HistoryRow row) {
    return local(row) + Math.max(1, Math.min(HOUR, requireNonNull(row.moment).length()));
  }

  /** Whether no gap is longer than an hour, and all together are a small part. */
  private boolean fillable(double[] values, int from) {
    int run = 0;
    int missing = 0;
    for (int i = from; i < from + horizon; i++) {
      run = Double.isNaN(values[i]) ? run + 1 : 0;
      missing += Double.isNaN(values[i]) ? 1 : 0;
      if (run * step > HOUR) {
        return false;
      }
    }
    return missing < horizon && missing <= Math.max(1, MOST_FILLED * horizon);
  }

  /** At a round's edge the nearest value is kept, so that no round draws on the next. */
  private void interpolate(double[] values, int from, long begins, List<HistoryRow> rows) {
    for (int i = from; i < from + horizon; i++) {
      int next = i;
      while (next < from + horizon && Double.isNaN(values[next])) {
        next++;
      }
      if (next > i) {
        double after = values[next < from + horizon ? next : i - 1];
        double before = i > from ? values[i - 1] : after;
        for (int k = i; k < next; k++) {
          values[k] = before + (after - before) * (k - i + 1) / (next - i + 1);
        }
        long time = begins + (i - from) * step;
        filled.add(
            place(
                time,
                rows.stream()
                    .filter(row -> local(row) >= time)
                    .findFirst()
                    .orElse(rows.get(rows.size() - 1))));
      }
    }
  }

  private static String place(long local, HistoryRow row) {
    return new TimeColumn.Moment(local, null, true, 0).iso() + " (line " + row.line + ")";
  }
}
