package dev.tack.formula;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What makes a model one on a clock.
 *
 * @param seconds how long a step is; for days and weeks, where the clocks do not change
 * @param ahead how many steps a plan covers; 0 if the model leaves that to Tack
 */
public record Cadence(int seconds, int ahead) {
  /** The names that a formula has for a step's local time, in the order of their inputs. */
  public static final List<String> CALENDAR = List.of("hour", "weekday", "day", "month");

  private static final int DAY = 86_400;
  private static final int MOST_AHEAD = 3000;
  private static final Pattern SPAN = Pattern.compile("(\\d{1,6}) ?(m|min|h|d|w)");

  /** Null for a model without the field {@code every}. */
  static @Nullable Cadence read(SourceNode model) {
    SourceNode every = model.find("every").orElse(null);
    if (every == null) {
      model
          .find("ahead")
          .ifPresent(
              ahead -> {
                throw ahead.fault("it is for a model on a clock. Add every, as in every: 30m.");
              });
      return null;
    }
    for (String field : List.of("horizon", "carry", "goal", "endLoss", "certainty")) {
      model
          .find(field)
          .ifPresent(
              value -> {
                throw value.fault(
                    "a model with every goes on for ever, and has no "
                        + field
                        + ". Leave one of them out.");
              });
    }
    long seconds = seconds(every);
    if (DAY % seconds != 0 && seconds != 7 * DAY) {
      throw every.fault("a step is minutes or hours that divide a day, 1d or 1w.");
    }
    SourceNode ahead = model.find("ahead").orElse(null);
    if (ahead != null && (seconds(ahead) % seconds != 0 || seconds(ahead) / seconds > MOST_AHEAD)) {
      throw ahead.fault(
          "it must be a whole number of steps of "
              + words(seconds)
              + ", and at most "
              + MOST_AHEAD
              + " of them.");
    }
    return new Cadence((int) seconds, ahead == null ? 0 : (int) (seconds(ahead) / seconds));
  }

  private static long seconds(SourceNode span) {
    Matcher parts = SPAN.matcher(span.scalar());
    if (!parts.matches() || Long.parseLong(parts.group(1)) == 0) {
      throw span.fault("it must be a number with m, h, d or w, such as 30m or 1d.");
    }
    return Long.parseLong(parts.group(1))
        * switch (parts.group(2)) {
          case "w" -> 7 * DAY;
          case "d" -> DAY;
          case "h" -> 3600;
          default -> 60;
        };
  }

  /** A span of time as a model writes it. */
  public static String words(long seconds) {
    return seconds % (7 * DAY) == 0
        ? seconds / (7 * DAY) + "w"
        : seconds % DAY == 0
            ? seconds / DAY + "d"
            : seconds % 3600 == 0 ? seconds / 3600 + "h" : seconds / 60 + "m";
  }

  /**
   * How many steps a plan on a grid covers, unless the model says it: 36 hours, 14 days or 8 weeks.
   */
  public int usualAhead() {
    return seconds < DAY ? 36 * 3600 / seconds : seconds == DAY ? 14 : 8;
  }
}
