package dev.tack.format;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.sparse.Vectors;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.core.JsonToken;

/** Signals or features as the user wrote them: for each name a number, or a list of them. */
public record NamedSeries(Map<String, double[]> values) {
  /** A null in a list of rounds. */
  static final NamedSeries ABSENT = new NamedSeries(Map.of());

  /** A null is kept as NaN. */
  static NamedSeries read(JsonInput input) {
    input.object("an object, {name: number}, or with a horizon {name: [a number for each step]}");
    Map<String, double[]> values = new LinkedHashMap<>();
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      input.keep(12);
      values.put(
          name,
          input.is(JsonToken.START_ARRAY)
              ? Numbers.read(input).values()
              : new double[] {input.numberOrGap()});
    }
    return new NamedSeries(values);
  }

  /** How many numbers each name has once all are equally long. */
  int longest() {
    return values.values().stream().mapToInt(list -> list.length).max().orElse(1);
  }

  /**
   * One value for each name, or if any has a list, each name's steps in turn. NaN where there is
   * none.
   */
  double[] resolve(String field, Names names, int horizon) {
    int steps = longest();
    values.forEach(
        (name, list) -> {
          if (list.length != 1 && (list.length != horizon || horizon == 0)) {
            throw new InvalidInputException(
                field
                    + " has "
                    + list.length
                    + " numbers for "
                    + Words.quote(name)
                    + ". Give one"
                    + (horizon > 0
                        ? ", or one for each of the " + horizon + " steps."
                        : ": the MDP has no horizon, so a round has one value."));
          }
        });
    double[] all = Vectors.filled(names.size() * steps, Double.NaN);
    values.forEach(
        (name, list) ->
            System.arraycopy(
                Vectors.repeat(list, steps), 0, all, names.require(field, name) * steps, steps));
    return all;
  }
}
