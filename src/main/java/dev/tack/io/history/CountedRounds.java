package dev.tack.io.history;

import dev.tack.io.shape.HistoryRow;
import dev.tack.io.shape.OtherSeries;
import dev.tack.io.text.Notes;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Gathers steps into rounds by counting, where they need no clock. */
final class CountedRounds {
  private final int horizon;
  private final OtherSeries others;
  private final Notes notes;

  CountedRounds(int horizon, OtherSeries others, Notes notes) {
    this.horizon = horizon;
    this.others = others;
    this.notes = notes;
  }

  /** Every so many rows are a round. */
  List<HistoryRow> inOrder(List<HistoryRow> rows) {
    List<HistoryRow> rounds = new ArrayList<>();
    int whole = rows.size() - rows.size() % horizon;
    for (int i = 0; i < whole; i++) {
      HistoryRow row = rows.get(i);
      if (i % horizon == 0) {
        rounds.add(row.roundOf(horizon));
      }
      HistoryRow round = rounds.get(rounds.size() - 1);
      if (row.round > round.round
          || row.round < round.round
          || (!Double.isNaN(row.step) && row.step - rows.get(0).step != i % horizon)) {
        throw row.fault(
            String.format(
                "it should be step %s of its round. With a horizon of %s, each round has that many"
                    + " rows.",
                i % horizon, horizon));
      }
      round.setStep(i % horizon, row);
    }
    if (whole < rows.size()) {
      notes.warn(
          String.format(
              "The last %s rows, from line %s, are less than a round of %s steps, and were left"
                  + " out.",
              rows.size() - whole, rows.get(whole).line, horizon));
      notes.rowsLeftOut += rows.size() - whole;
    }
    return rounds;
  }

  /**
   * Each row says its step, from 0, or from 1 if there is no step 0.
   *
   * @param roundOf tells the rounds apart, and puts them in order
   * @param wholeOnly whether a round that lacks a step is left out
   */
  List<HistoryRow> byStep(
      List<HistoryRow> rows, ToLongFunction<HistoryRow> roundOf, boolean wholeOnly) {
    int origin = rows.stream().anyMatch(row -> row.step == 0) ? 0 : 1;
    List<HistoryRow> sorted =
        rows.stream()
            .sorted(Comparator.comparingLong(roundOf).thenComparingDouble(row -> row.step))
            .toList();
    Map<Long, List<HistoryRow>> groups =
        others
            .withoutRepeats(
                sorted, row -> List.of(roundOf.applyAsLong(row), row.step), row -> false)
            .stream()
            .collect(
                Collectors.groupingBy(roundOf::applyAsLong, TreeMap::new, Collectors.toList()));
    List<HistoryRow> rounds = new ArrayList<>();
    for (List<HistoryRow> steps : groups.values()) {
      HistoryRow round = steps.get(0).roundOf(horizon);
      for (HistoryRow row : steps) {
        if (row.step - origin >= horizon) {
          throw row.fault(
              String.format(
                  "it is step %s of its round, which is beyond the horizon of %s.",
                  Words.number(row.step), horizon));
        }
        round.setStep((int) row.step - origin, row);
      }
      if (wholeOnly && steps.size() < horizon) {
        notes.warn(
            "These rounds are incomplete, and were left out",
            round.time().iso() + " (line " + round.line + ")");
        notes.rowsLeftOut += steps.size();
      } else {
        rounds.add(round);
      }
    }
    return rounds;
  }
}
