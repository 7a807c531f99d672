package dev.tack.io.request;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.io.text.FeatureWords;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.Vectors;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/**
 * Signals or features as the user wrote them: for each name a number, or a list of them.
 *
 * @param worded a name that was given a word, as only a feature may be
 */
public record NamedSeries(Map<String, double[]> values, @Nullable String worded)
    implements JsonValue {
  /** A null in a list of rounds. */
  static final NamedSeries ABSENT = new NamedSeries(Map.of(), null);

  /** A null is kept as NaN. */
  static NamedSeries read(JsonInput input) {
    if (input.is(JsonToken.VALUE_NULL)) {
      return ABSENT;
    }
    input.object("an object, {name: number}, or with a horizon {name: [a number for each step]}");
    Map<String, double[]> values = new LinkedHashMap<>();
    String worded = null;
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      input.keep(12);
      DoubleList series = new DoubleList();
      boolean list = input.is(JsonToken.START_ARRAY);
      while (list ? input.nextItem() : series.size() == 0) {
        input.keep(1);
        boolean flag = input.is(JsonToken.VALUE_TRUE) || input.is(JsonToken.VALUE_FALSE);
        boolean word =
            flag || (input.is(JsonToken.VALUE_STRING) && FeatureWords.isWord(input.name()));
        series.add(
            word
                ? FeatureWords.number(flag ? Boolean.toString(input.flag()) : input.name())
                : input.numberOrGap());
        worded = word ? name : worded;
      }
      values.put(name, series.toArray());
    }
    return new NamedSeries(values, worded);
  }

  /** How many numbers each name has once all are equally long. */
  int longest() {
    return values.values().stream().mapToInt(list -> list.length).max().orElse(1);
  }

  /** One value for each name, step by step if any has a list. NaN where there is none. */
  double[] resolve(String field, Names names, int horizon) {
    int steps = longest();
    values.forEach(
        (name, list) -> {
          if (list.length != 1 && (list.length != horizon || horizon == 0)) {
            throw new InvalidInputException(
                String.format(
                    "%s has %s numbers for %s. Give one%s",
                    field,
                    list.length,
                    Words.quote(name),
                    horizon > 0
                        ? ", or one for each of the " + horizon + " steps."
                        : ": the MDP has no horizon, so a round has one value."));
          }
        });
    double[] all = Vectors.filled(names.size() * steps, Double.NaN);
    values.forEach(
        (name, list) -> {
          int place = names.require(field, name);
          IntStream.range(0, steps)
              .forEach(step -> all[step * names.size() + place] = list[step % list.length]);
        });
    return all;
  }
}
