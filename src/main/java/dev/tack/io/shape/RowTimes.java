package dev.tack.io.shape;

import dev.tack.io.table.CsvTable;
import dev.tack.io.table.Field;
import dev.tack.io.text.Stamp;
import dev.tack.io.time.EndTimes;
import dev.tack.io.time.TimeColumn;
import dev.tack.mdp.InvalidInputException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Gives a history's rows their times, and puts them in order. */
final class RowTimes {
  private static final int MOST_RECENT = 4000;

  private final Map<String, Stamp> recent = new HashMap<>();
  private final HistoryLayout layout;
  private final boolean areSteps;
  private final HistoryOptions options;

  /** Null if there is none, or once it has been given up. */
  private @Nullable TimeColumn column;

  /** The first row whose time could not be read, and why. */
  private long lackingLine;

  private @Nullable InvalidInputException lacking;

  RowTimes(HistoryLayout layout, boolean areSteps, HistoryOptions options) {
    this.layout = layout;
    this.areSteps = areSteps;
    this.options = options;
    column = layout.time;
  }

  boolean areThere() {
    return column != null;
  }

  @Nullable Stamp read(CsvTable.Row row) {
    if (column == null) {
      return null;
    }
    // Rows of one time mostly follow each other, or are those of a table with its times across the
    // top.
    String key = column.keyWithEnd(row);
    Stamp stamp = recent.get(key);
    if (stamp == null) {
      stamp = column.read(row);
      if (recent.size() > MOST_RECENT) {
        recent.clear();
      }
      if (stamp != null) {
        recent.put(key, stamp);
      }
    }
    return stamp;
  }

  String key(CsvTable.Row row) {
    return column == null ? "" : column.key(row);
  }

  /** Says that a row of data has no time. */
  void lackIn(CsvTable.Row row) {
    if (column != null && lacking == null && !(areNumberedRounds() && column.isBlankIn(row))) {
      lacking = column.unreadable(row);
      lackingLine = row.line();
    }
  }

  /** Numbered rounds are in the order of their numbers, whatever their times say, and need none. */
  private boolean areNumberedRounds() {
    return layout.column(Field.ROUND) >= 0 && !areSteps;
  }

  void finish(List<HistoryRow> rows) {
    List<HistoryRow> timed = rows.stream().filter(row -> row.stamp != null).toList();
    if (lacking != null && timed.size() < rows.size()) {
      // Such a row at the end may be a total.
      if (lackingLine == rows.get(rows.size() - 1).line) {
        throw lacking;
      }
      doWithout(lacking);
    }
    try {
      if (column != null) {
        column.resolve(timed, areSteps, layout.notes);
      }
    } catch (InvalidInputException unreadable) {
      doWithout(unreadable);
      rows.forEach(row -> row.moment = null);
    }
    if (column != null && !areNumberedRounds()) {
      sort(rows, row -> (double) row.time().instant());
    } else if (layout.column(Field.ROUND) >= 0) {
      sort(rows, row -> row.round);
    }
    if (column != null) {
      EndTimes.shift(
          rows.stream().filter(row -> row.moment != null).toList(),
          column,
          areSteps,
          options.times(),
          layout.notes);
    }
    if (column != null
        && options.hasEvents()
        && ("ends".equals(options.timesAre())
            || (options.timesAre() == null && column.namesEnds()))) {
      rows.stream()
          .filter(row -> row.time().withClock())
          .forEach(row -> row.moment = row.time().at(row.time().local() - 1));
    }
  }

  /**
   * A wide table of pairs has a round on each row and needs no time, so one whose dates cannot be
   * read is still taken.
   */
  private void doWithout(InvalidInputException why) {
    if ((column != null && column.mapped)
        || areSteps
        || layout.isLong()
        || layout.kind == ColumnRole.Kind.SIGNAL) {
      throw why;
    }
    layout.notes.warn(
        why.getMessage() + " The column was left out, and the rows kept their order.");
    column = null;
  }

  private void sort(List<HistoryRow> rows, ToDoubleFunction<HistoryRow> key) {
    int[] turns = new int[3];
    for (int i = 1; i < rows.size(); i++) {
      turns[
          1
              + (int)
                  Math.signum(
                      key.applyAsDouble(rows.get(i)) - key.applyAsDouble(rows.get(i - 1)))]++;
    }
    // Reversing first keeps the two halves of a doubled hour in their true order.
    if (turns[0] > turns[2]) {
      Collections.reverse(rows);
      layout.notes.warn("The rows are newest first, and were put in order.");
    } else if (turns[0] > 0
        && !layout.isLong()
        && !layout.marks.hasKeys()
        && !options.fillsSpan()) {
      layout.notes.warn(
          "Some rows were out of order, as they are around a change of the clocks, and were put in"
              + " order.");
    }
    rows.sort(Comparator.comparingDouble(key));
  }
}
