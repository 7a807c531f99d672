package dev.tack.io.shape;

import dev.tack.io.table.ColumnMap;
import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import dev.tack.io.text.Zones;
import dev.tack.io.time.TimeOptions;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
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
    @Parameter(description = "The cells are rewards.") @Nullable Boolean rewards,
    @Parameter(description = "HEADER=VALUE: keeps only those rows, in a file with several series.")
        @Unsplit
        @Nullable List<String> where,
    @Parameter(
            description = "hold: a value lasts until the next row of its series.",
            schema = @Schema(allowableValues = "hold"))
        @Nullable String fill,
    @Parameter(
            description = "starts or ends: which end of its interval a time is.",
            schema = @Schema(allowableValues = {"starts", "ends"}))
        @Nullable String timesAre,
    @Parameter(description = "The time of day at which a round begins, such as 18:00.")
        @Nullable String roundStart,
    @Parameter(
            description =
                "The signals that were published before their rounds, such as day-ahead prices.")
        @Nullable List<String> known,
    @Parameter(
            description =
                "Signals whose rows are events, such as sale lines. They are added into steps, and"
                    + " a step without one is 0.")
        @Nullable List<String> sum,
    @Parameter(description = "Signals that are the number of rows in a step. They need no column.")
        @Nullable List<String> count,
    @Parameter(description = "Signals whose columns are running totals. A step has its rise.")
        @Nullable List<String> counter,
    @Parameter(
            description =
                "NAME=NUMBER: what a blank, NaN or absent row stands for, in the days that the file"
                    + " touches.")
        @Unsplit
        @Nullable List<String> missing,
    @Parameter(
            description =
                "NAME=UNIT: a column's unit, where its header has none. It is converted to the"
                    + " model's.")
        @Unsplit
        @Nullable List<String> unit,
    @Parameter(description = "The sheet of a workbook. Default: the first.") @Nullable String sheet,
    @Parameter(
            description =
                "HEADER=VALUE: on a clock, the signals of those rows are lower bounds, as sales are"
                    + " when the shelf is empty.")
        @Nullable String atLeast) {
  public static final HistoryOptions NONE = Records.construct(HistoryOptions.class, part -> null);

  /** Refuses a value that cannot be. */
  public HistoryOptions {
    require("dateOrder", dateOrder, "(day|month)-first", "day-first or month-first");
    require("fill", fill, "hold", "hold");
    require("timesAre", timesAre, "starts|ends", "starts or ends");
    require("roundStart", roundStart, "([01]?\\d|2[0-3]):[0-5]\\d", "a time of day, such as 18:00");
    if (stepMinutes != null && stepMinutes < 1) {
      throw new InvalidInputException("stepMinutes is " + stepMinutes + ". It must be at least 1.");
    }
    if (defaultLoss != null && !Double.isFinite(defaultLoss)) {
      throw new InvalidInputException(
          "defaultLoss is " + defaultLoss + ". It must be a finite number.");
    }
  }

  public @Nullable ZoneId zoneId() {
    return zone == null ? null : Zones.named(zone);
  }

  TimeOptions times() {
    // An event and a counter's reading are moments, and no intervals.
    return new TimeOptions(
        dateOrder,
        zoneId(),
        hasEvents() || (counter != null && timesAre == null) ? "starts" : timesAre,
        holds());
  }

  /** Whether rows are events, which are added up. */
  public boolean hasEvents() {
    return sum != null || count != null;
  }

  /** Whether steps without a row get a value, so that the span of the whole file counts. */
  boolean fillsSpan() {
    return hasEvents() || missing != null;
  }

  /** Refuses those of some options that were given, with the reason why they cannot apply. */
  public void refuse(String why, String... names) {
    List<String> idle = Stream.of(names).filter(Records.given(this)::containsKey).toList();
    if (!idle.isEmpty()) {
      throw new InvalidInputException("Leave out " + String.join(" and ", idle) + ": " + why + ".");
    }
  }

  public ColumnMap columns() {
    return ColumnMap.parse(column);
  }

  public boolean areRewards() {
    return Boolean.TRUE.equals(rewards);
  }

  private static void require(String name, @Nullable String value, String form, String words) {
    if (value != null && !value.matches(form)) {
      throw new InvalidInputException(
          name + " is " + Words.quote(value) + ". It must be " + words + ".");
    }
  }

  public boolean holds() {
    return fill != null;
  }

  /** Whether any option asks for rows to be laid out on the clock. */
  public boolean needClock() {
    return stepMinutes != null || fill != null || roundStart != null;
  }
}
