package dev.tack.learn.clock;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.DoubleList;
import dev.tack.round.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The forms of a clock's inputs, as the log holds them. Each is a table of numbers, whose rows
 * begin with the member and the step. A member is its key's place in the input's list. The names
 * and the columns are part of the stored format.
 */
enum Entry {
  /** One number: the origin of the timeline. */
  START,

  /** Then the minute within the step, or -1 for all of it; 1 for a lower bound; and each series. */
  READINGS,

  /** Then each series. */
  FORECASTS,

  /** Then the state and the action. */
  DECISIONS,

  /** Then a member's own values of the parameters. The step is not used. */
  PARAMETERS,

  /** Then the step after the last one whose readings are erased. */
  ERASED;

  /** An input has at most about so many numbers, so that a log can be read in small pieces. */
  private static final int MOST_NUMBERS = 100_000;

  String form() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Entry of(Input.Timed input) {
    return Arrays.stream(values())
        .filter(entry -> entry.form().equals(input.form()))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "A stored input has the unknown form " + Words.quote(input.form()) + "."));
  }

  /** Gathers rows of one form into inputs. */
  final class Writer {
    private final List<Input.Timed> done = new ArrayList<>();
    private final Map<String, Integer> places = new LinkedHashMap<>();
    private DoubleList numbers = new DoubleList();

    void add(String key, int step, double[]... columns) {
      if (numbers.size() > MOST_NUMBERS) {
        flush();
      }
      numbers.add(places.computeIfAbsent(key, any -> places.size()));
      numbers.add(step);
      for (double[] values : columns) {
        for (double value : values) {
          numbers.add(value);
        }
      }
    }

    private void flush() {
      if (numbers.size() > 0) {
        done.add(new Input.Timed(form(), numbers.toArray(), List.copyOf(places.keySet())));
      }
      numbers = new DoubleList();
      places.clear();
    }

    List<Input.Timed> inputs() {
      flush();
      return done;
    }
  }
}
