package dev.tack.io.history;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a history beside the file itself. Each is a query parameter and a flag of
 * {@code backtest}.
 */
public record HistoryOptions(
    @Parameter(
            description =
                "NAME=HEADER: the column that holds a signal, feature, pair or time. In a backtest,"
                    + " any other name makes a feature.")
        @Unsplit
        @Nullable List<String> column,
    @Parameter(
            description = "day-first or month-first, for dates such as 01/02/2024.",
            schema = @Schema(allowableValues = {"day-first", "month-first"}))
        @Nullable String dateOrder,
    @Parameter(description = "Whose calendar days count, such as Europe/Berlin.")
        @Nullable String zone,
    @Parameter(description = "How long a step of the horizon is, where rows are to be averaged.")
        @Nullable Integer stepMinutes,
    @Parameter(description = "For pairs that the history leaves out.") @Nullable Double defaultLoss,
    @Parameter(description = "The cells are rewards.") @Nullable Boolean rewards) {
  public static final HistoryOptions NONE = Records.construct(HistoryOptions.class, part -> null);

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

  ColumnMap columns() {
    return ColumnMap.parse(column);
  }

  boolean areRewards() {
    return Boolean.TRUE.equals(rewards);
  }
}
