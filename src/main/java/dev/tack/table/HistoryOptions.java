package dev.tack.table;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.DateTimeException;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a history beside the file itself.
 *
 * @param round the first round
 * @param rewards whether the pairs' cells are rewards
 * @param dateOrder {@code day-first} or {@code month-first}, for dates such as 01/02/2024
 * @param zone whose clock and calendar count, for times that have a zone of their own
 * @param stepMinutes how long a step of the horizon is, where rows are to be averaged
 */
public record HistoryOptions(
    ColumnMap columns,
    @Nullable Long round,
    @Nullable Double defaultLoss,
    boolean rewards,
    @Nullable String dateOrder,
    @Nullable String zone,
    @Nullable Integer stepMinutes) {
  public static final HistoryOptions NONE =
      new HistoryOptions(ColumnMap.NONE, null, null, false, null, null, null);

  /** Refuses a value that cannot be. */
  public HistoryOptions {
    if (dateOrder != null && !dateOrder.matches("(day|month)-first")) {
      throw new InvalidInputException(
          "dateOrder is " + Words.quote(dateOrder) + ". It must be day-first or month-first.");
    }
    if (stepMinutes != null && stepMinutes < 1) {
      throw new InvalidInputException("stepMinutes is " + stepMinutes + ". It must be at least 1.");
    }
    if (defaultLoss != null && !Double.isFinite(defaultLoss)) {
      throw new InvalidInputException(
          "defaultLoss is " + defaultLoss + ". It must be a finite number.");
    }
  }

  @Nullable ZoneId zoneId() {
    try {
      return zone == null ? null : ZoneId.of(zone);
    } catch (DateTimeException unknown) {
      throw new InvalidInputException(
          "zone is "
              + Words.quote(String.valueOf(zone))
              + ". It must be a time zone such as Europe/Berlin or UTC.");
    }
  }
}
