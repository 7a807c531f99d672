package dev.tack.io.history;

import static dev.tack.io.time.Moment.HOUR;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Notes;
import dev.tack.io.time.Moment;
import dev.tack.mdp.Words;
import dev.tack.numeric.Checkup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Lays timed rows out on a {@link RoundGrid}. Rows in one step are averaged, a short gap is
 * interpolated within its round, and a round with more missing is left out.
 */
final class ClockRounds {
  private final RoundGrid grid;
  private final boolean fillsGaps;
  private final InputLimits limits;
  private final Notes notes;
  private final NavigableMap<Long, RoundDraft> drafts = new TreeMap<>();

  ClockRounds(RoundGrid grid, boolean fillsGaps, InputLimits limits, Notes notes) {
    this.grid = grid;
    this.fillsGaps = fillsGaps;
    this.limits = limits;
    this.notes = notes;
  }

  /** Takes rows in order. If they hold, each value lasts until the next of its series. */
  List<HistoryRow> gather(List<HistoryRow> rows, boolean holds) {
    long outside = 0;
    for (HistoryRow row : rows) {
      if (grid.stepAt(row.time().local()) < grid.horizon()) {
        draft(grid.roundAt(row.time().local()), row).rows.add(row);
      } else {
        outside++;
      }
    }
    if (holds) {
      hold(rows);
    } else {
      drafts.values().forEach(this::average);
    }
    if (outside > 0 && !holds) {
      notes.warn(outside + " rows lie between the rounds, and were left out.");
    }
    List<HistoryRow> rounds = new ArrayList<>();
    drafts.forEach((number, draft) -> finish(number, draft).ifPresent(rounds::add));
    return rounds;
  }

  private RoundDraft draft(long number, HistoryRow row) {
    return drafts.computeIfAbsent(
        number,
        key -> {
          long numbers = (long) row.series() * grid.horizon();
          limits.requireBatch(drafts.size() + 1, numbers);
          limits.allocate(3 * numbers + 8L * row.series());
          return new RoundDraft(row, grid);
        });
  }

  private void average(RoundDraft draft) {
    Map<Long, HistoryRow> seen = new HashMap<>();
    boolean noted = false;
    for (HistoryRow row : draft.rows) {
      HistoryRow twin = seen.put(row.time().local(), row);
      if (!noted
          && twin != null
          && IntStream.range(0, row.series()).anyMatch(i -> row.speaksOf(i) && twin.speaksOf(i))) {
        notes.warn(
            "A time that stands twice, as when the clocks go back, was averaged",
            place(row.time().local(), row));
        noted = true;
      }
      int from = (int) grid.stepAt(row.time().local());
      // An hour's row in a day of quarter hours holds for all four. At a change of the clocks, a
      // lone interval seems longer than it is.
      long lasts = row.time().length();
      long to =
          Math.min(
              grid.horizon(),
              from
                  + (lasts <= HOUR && lasts > grid.step() && draft.first.time().length() == lasts
                      ? lasts / grid.step()
                      : 1));
      for (int step = from; step < to; step++) {
        for (int series = 0; series < row.series(); series++) {
          draft.add(series, step, row.value(series), 1);
        }
      }
    }
  }

  private void hold(List<HistoryRow> rows) {
    long last = rows.get(rows.size() - 1).time().local();
    IntStream.range(0, rows.get(0).series())
        .forEach(
            series ->
                HeldValues.spread(
                    rows.stream().filter(row -> row.speaksOf(series)).toList(),
                    last,
                    grid,
                    notes,
                    (row, from, to) -> {
                      for (long at = from; at < to; ) {
                        Checkup.run();
                        long number = grid.roundAt(at);
                        long step = grid.stepAt(at);
                        long until =
                            Math.min(
                                to,
                                step < grid.horizon()
                                    ? grid.begins(number) + (step + 1) * grid.step()
                                    : grid.begins(number + 1));
                        if (step < grid.horizon()) {
                          draft(number, row)
                              .add(
                                  series,
                                  (int) step,
                                  row.value(series),
                                  (double) (until - at) / grid.step());
                        }
                        at = until;
                      }
                    }));
  }

  private Optional<HistoryRow> finish(long number, RoundDraft draft) {
    String noun = grid.hasCalendarDays() ? "days" : "rounds";
    Long before = drafts.lowerKey(number);
    if (before != null && before < number - 1) {
      notes.warn(
          "The file has no rows for these " + noun,
          String.format(
              "%s%s (before line %s)",
              begins(before + 1, draft).iso(),
              before < number - 2 ? " to " + begins(number - 1, draft).iso() : "",
              draft.first.line));
    }
    draft.rows.stream()
        .filter(row -> row.round < draft.first.round || row.round > draft.first.round)
        .findFirst()
        .ifPresent(
            row -> {
              throw row.fault(
                  String.format(
                      "its round is %s, and by its time it belongs to round %s. Give each round %s"
                          + " rows, or say when rounds begin with roundStart=HH:MM.",
                      Words.number(row.round), Words.number(draft.first.round), grid.horizon()));
            });
    boolean cutOff =
        (before == null && !reaches(draft, 0))
            || (number == drafts.lastKey() && !reaches(draft, grid.horizon() - 1));
    if (fillsGaps
        ? cutOff || !IntStream.range(0, draft.first.costs.length).allMatch(draft::fillable)
        : IntStream.range(0, grid.horizon()).noneMatch(draft::hasCostsIn)) {
      notes.warn(
          "These " + noun + " are incomplete, and were left out",
          begins(number, draft).iso() + " (line " + draft.first.line + ")");
      notes.rowsLeftOut += draft.rows.size();
      return Optional.empty();
    }
    NavigableMap<Long, HistoryRow> byTime = new TreeMap<>();
    draft.rows.forEach(row -> byTime.putIfAbsent(row.time().local(), row));
    IntStream.range(0, fillsGaps ? draft.first.series() : 0)
        .filter(draft::fillable)
        .forEach(
            series ->
                draft.interpolate(
                    series,
                    step -> {
                      long time = grid.begins(number) + step * grid.step();
                      notes.warn(
                          "A missing value, as when the clocks go forward, was interpolated",
                          place(
                              time,
                              Optional.ofNullable(byTime.ceilingEntry(time))
                                  .map(Map.Entry::getValue)
                                  .orElse(draft.first)));
                    }));
    HistoryRow round = draft.toRound();
    round.moment = begins(number, draft);
    round.start =
        draft.rows.stream()
            .filter(row -> grid.stepAt(row.time().local()) == 0)
            .map(row -> row.start)
            .findFirst()
            .orElse("");
    return Optional.of(round);
  }

  /** Whether the file speaks of a step, if only with a blank. */
  private boolean reaches(RoundDraft draft, int step) {
    return draft.hasCostsIn(step)
        || draft.rows.stream().anyMatch(row -> grid.stepAt(row.time().local()) == step);
  }

  private Moment begins(long number, RoundDraft near) {
    return new Moment(grid.begins(number), near.first.time().offset(), !grid.hasCalendarDays(), 0);
  }

  private static String place(long local, HistoryRow row) {
    return new Moment(local, null, true, 0).iso() + " (line " + row.line + ")";
  }
}
