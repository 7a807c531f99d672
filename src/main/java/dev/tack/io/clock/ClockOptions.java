package dev.tack.io.clock;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Formulas;
import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import io.swagger.v3.oas.annotations.Parameter;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a backtest on a clock takes beside the options of its file. Each is a query parameter and a
 * flag of {@code backtest}.
 */
public record ClockOptions(
    @Parameter(
            description = "On a clock: learns from the rows before this day, and scores from it.")
        @Nullable String from,
    @Parameter(
            description =
                "NAME=13:00: a known signal comes out at that time, for the next day. Default: it"
                    + " is known as far as Tack plans.")
        @Unsplit
        @Nullable List<String> published,
    @Parameter(description = "NAME=HEADER: a column of forecasts of a signal.") @Unsplit
        @Nullable List<String> forecast,
    @Parameter(description = "The columns that tell the members of a fleet apart.")
        @Nullable List<String> by) {

  /** Refuses them all, for a model that has rounds. */
  public void requireNone() {
    if (!Records.given(this).isEmpty()) {
      throw new InvalidInputException(
          "Leave out "
              + String.join(" and ", Records.given(this).keySet())
              + ": that is for a model on a clock, which has every in place of a horizon.");
    }
  }

  /** For each signal that it names, the time of day at which the next day's values come out. */
  Map<Integer, LocalTime> publishedAt(Formulas model) {
    Map<Integer, LocalTime> times = new HashMap<>();
    bySignal("published", published, model)
        .forEach(
            (of, time) -> {
              if (!model.known.get(of) || !time.matches("([01]?\\d|2[0-3]):[0-5]\\d")) {
                throw new InvalidInputException(
                    "published must name a signal that the model has under known, and a time of"
                        + " day, as in published=price=13:00.");
              }
              times.put(of, LocalTime.parse(time.replaceFirst("^\\d:", "0$0")));
            });
    return times;
  }

  /** For each signal that it names, the header of its forecasts. */
  Map<Integer, String> forecastColumns(Formulas model) {
    Map<Integer, String> columns = bySignal("forecast", forecast, model);
    if (columns.keySet().stream().anyMatch(model.known::get)) {
      throw new InvalidInputException(
          "forecast names a signal that is known ahead. Say when that comes out, with"
              + " published=NAME=13:00.");
    }
    return columns;
  }

  private static Map<Integer, String> bySignal(
      String option, @Nullable List<String> given, Formulas model) {
    Map<Integer, String> values = new TreeMap<>();
    for (String one : requireNonNullElse(given, List.<String>of())) {
      String[] sides = one.split("=", 2);
      int of = model.signals.indexOf(sides[0].strip());
      if (sides.length < 2 || of < 0 || values.put(of, sides[1].strip()) != null) {
        throw new InvalidInputException(
            String.format(
                "%s is %s. It must begin with a signal and =, once for each. %s",
                option, Words.quote(one), Suggestions.advice(sides[0], model.signals)));
      }
    }
    return values;
  }
}
