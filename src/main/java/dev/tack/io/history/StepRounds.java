package dev.tack.io.history;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers rows that are steps of a horizon into rounds: by their numbers, their times, or their
 * order.
 */
final class StepRounds {
  private static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;

  /** Rows are regular if this share of them are equally far apart. */
  private static final double REGULAR = 0.6;

  private StepRounds() {}

  static List<HistoryRow> of(
      List<HistoryRow> rows,
      int horizon,
      @Nullable Integer stepMinutes,
      boolean fillsGaps,
      List<String> warnings) {
    if (rows.isEmpty()) {
      return rows;
    }
    HistoryRow first = rows.get(0);
    if (!Double.isNaN(first.step) && !Double.isNaN(first.round)) {
      return byNumber(rows, horizon);
    }
    long spacing = first.moment == null ? 0 : spacing(rows);
    if (stepMinutes == null && (spacing == 0 || spacing > DAY || (spacing == DAY && horizon > 1))) {
      return inOrder(rows, horizon, warnings);
    }
    if (first.moment == null) {
      throw new InvalidInputException(
          "stepMinutes needs a column of times, and the file has none.");
    }
    long hourly = DAY % horizon == 0 && DAY / horizon <= HOUR ? DAY / horizon : 0;
    long step =
        stepMinutes != null
            ? 60L * stepMinutes
            : hourly > spacing && hourly % spacing == 0 && horizon % 24 == 0 ? hourly : spacing;
    if (step > spacing) {
      warnings.add(
          String.format(
              "The rows are closer together than the steps of %s, so each step has their mean.%s",
              span(step),
              stepMinutes == null
                  ? " For a step a row, add stepMinutes=" + spacing / 60 + "."
                  : ""));
    }
    if (step * horizon != DAY) {
      warnings.add(
          "A round is " + horizon + " steps of " + span(step) + ", which is not a calendar day.");
    }
    return new ClockRounds(horizon, step, fillsGaps).gather(rows, warnings);
  }

  private static String span(long seconds) {
    return seconds % HOUR == 0
        ? seconds / HOUR + " h"
        : seconds % 60 == 0 ? seconds / 60 + " min" : seconds + " s";
  }

  /** The usual time from one row to the next; 0 if there is no such time. */
  private static long spacing(List<HistoryRow> rows) {
    Map<Long, Integer> counts = new TreeMap<>();
    int total = 0;
    for (int i = 1; i < rows.size(); i++) {
      long apart =
          requireNonNull(rows.get(i).moment).instant()
              - requireNonNull(rows.get(i - 1).moment).instant();
      if (apart > 0) {
        counts.merge(apart, 1, Integer::sum);
        total++;
      }
    }
    long usual =
        counts.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0L);
    // A file may change from hours to quarter hours half way.
    long fitting =
        counts.entrySet().stream()
            .filter(one -> one.getKey() % usual == 0 || usual % one.getKey() == 0)
            .mapToLong(Map.Entry::getValue)
            .sum();
    return total > 0
            && fitting >= REGULAR * total
            && counts.getOrDefault(usual, 0) >= REGULAR / 2 * total
            && 2 * total >= rows.size() - 1
        ? usual
        : 0;
  }

  private static List<HistoryRow> inOrder(
      List<HistoryRow> rows, int horizon, List<String> warnings) {
    List<HistoryRow> rounds = new ArrayList<>();
    int whole = rows.size() - rows.size() % horizon;
    for (int i = 0; i < whole; i++) {
      HistoryRow row = rows.get(i);
      if (i % horizon == 0) {
        rounds.add(roundAt(row, horizon));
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
      warnings.add(
          String.format(
              "The last %s rows, from line %s, are less than a round of %s steps, and were left"
                  + " out.",
              rows.size() - whole, rows.get(whole).line, horizon));
    }
    return rounds;
  }

  /** Steps count from 0, or from 1 if there is no step 0. */
  private static List<HistoryRow> byNumber(List<HistoryRow> rows, int horizon) {
    int origin = rows.stream().anyMatch(row -> row.step == 0) ? 0 : 1;
    Map<Double, HistoryRow> rounds = new TreeMap<>();
    Set<List<Double>> seen = new HashSet<>();
    for (HistoryRow row : rows) {
      if (row.step - origin >= horizon || !seen.add(List.of(row.round, row.step))) {
        throw row.fault(
            String.format(
                "step %s stands twice in its round, or is beyond the horizon of %s.",
                Words.number(row.step), horizon));
      }
      rounds
          .computeIfAbsent(row.round, number -> roundAt(row, horizon))
          .setStep((int) row.step - origin, row);
    }
    return List.copyOf(rounds.values());
  }

  static HistoryRow roundAt(HistoryRow first, int horizon) {
    HistoryRow round =
        new HistoryRow(first.line, first.costs.length * horizon, first.features.length * horizon);
    round.moment = first.moment;
    round.round = first.round;
    return round;
  }
}
