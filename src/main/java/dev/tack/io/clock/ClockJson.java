package dev.tack.io.clock;

import static java.util.Objects.requireNonNullElse;

import dev.tack.io.json.JsonInput;
import dev.tack.io.text.FeatureWords;
import dev.tack.io.text.Notes;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.TimedValues;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.core.JsonToken;

/**
 * Reads the JSON of a session on a clock. Its rows have the model's own names for fields, so no
 * record describes them.
 */
public final class ClockJson {
  /** A request, whose lists are empty where it lacks them. */
  public record Request(
      OptionalLong time,
      List<ClockCalls.Asked> asked,
      List<TimedValues> readings,
      List<TimedValues> forecasts) {}

  /** What a row takes on the heap beside its values, in numbers. */
  private static final int ROW_COST = 24;

  private final ClockEngine engine;
  private final LocalTimes times;
  private final List<String> series;
  private final List<String> keys;

  public ClockJson(ClockEngine engine, Notes notes) {
    this.engine = engine;
    times = new LocalTimes(engine.settings.zone(), notes);
    series = engine.series();
    keys = engine.settings.by();
  }

  /** Reads a body that has one list of rows. */
  public List<TimedValues> rows(JsonInput input, String field) {
    input.object("an object with the list " + field);
    List<TimedValues> rows = null;
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      if (!name.equals(field)) {
        throw input.unknownField(name, List.of(field));
      }
      rows = list(input, this::row);
    }
    if (rows == null) {
      throw input.fault("lacks the field " + field + ".");
    }
    return rows;
  }

  public Request decision(JsonInput input) {
    input.object("an object");
    boolean fleet = engine.settings.isFleet();
    OptionalLong time = OptionalLong.empty();
    Map<String, Double> state = Map.of();
    List<ClockCalls.Asked> members = List.of();
    List<TimedValues> readings = List.of();
    List<TimedValues> forecasts = List.of();
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      switch (input.is(JsonToken.VALUE_NULL) ? "" : name) {
        case "" -> {}
        case "time" -> time = OptionalLong.of(time(input));
        case "state" -> state = input.numbersByName();
        case "members" -> members = list(input, this::member);
        case "readings" -> readings = list(input, this::row);
        case "forecasts" -> forecasts = list(input, this::row);
        default ->
            throw input.unknownField(
                name, List.of("time", fleet ? "members" : "state", "readings", "forecasts"));
      }
    }
    if (fleet ? members.isEmpty() || !state.isEmpty() : !members.isEmpty()) {
      throw new InvalidInputException(
          fleet
              ? "This session is a fleet. Give it members: a row for each, with "
                  + Words.quote(keys)
                  + " and its state."
              : "members is for a fleet, which is a session with by. Give this one its state.");
    }
    return new Request(
        time,
        fleet ? members : List.of(new ClockCalls.Asked("", state, Map.of())),
        readings,
        forecasts);
  }

  private <T> List<T> list(JsonInput input, Function<JsonInput, T> item) {
    input.list("a list of rows");
    List<T> items = new ArrayList<>();
    while (input.nextItem()) {
      input.keep(ROW_COST + series.size());
      input.object("an object");
      items.add(item.apply(input));
    }
    return items;
  }

  private long time(JsonInput input) {
    input.require(input.is(JsonToken.VALUE_STRING), "a time, such as \"2024-03-01T08:00+01:00\"");
    return times.read("time", input.name());
  }

  /**
   * Reads a row's fields, and returns its key. A refusal names as much of the key as has been read.
   */
  private String fields(JsonInput input, Consumer<String> other) {
    String[] parts = new String[keys.size()];
    Arrays.fill(parts, "");
    InvalidInputException refused = null;
    for (String name = input.nextField(); name != null; name = input.nextField()) {
      try {
        if (keys.contains(name)) {
          parts[keys.indexOf(name)] = input.is(JsonToken.VALUE_NULL) ? "" : input.name().strip();
        } else {
          other.accept(name);
        }
      } catch (InvalidInputException fault) {
        refused = requireNonNullElse(refused, fault);
        if (input.is(JsonToken.START_OBJECT) || input.is(JsonToken.START_ARRAY)) {
          break;
        }
      }
    }
    if (refused != null) {
      throw String.join("", parts).isEmpty()
          ? refused
          : new InvalidInputException(
              "The member " + Words.quote(String.join(", ", parts)) + ": " + refused.getMessage());
    }
    return engine.settings.key(List.of(parts));
  }

  private TimedValues row(JsonInput input) {
    double[] values = Vectors.filled(series.size(), Double.NaN);
    long[] time = {Long.MIN_VALUE};
    boolean[] atLeast = {false};
    String key =
        fields(
            input,
            name -> {
              int of = series.indexOf(name);
              if (name.equals("time")) {
                time[0] = time(input);
              } else if (name.equals("atLeast")) {
                atLeast[0] = !input.is(JsonToken.VALUE_NULL) && input.flag();
              } else if (of >= 0) {
                values[of] = of < engine.record.signals ? input.numberOrGap() : feature(input);
              } else {
                throw input.unknownField(
                    name,
                    Stream.of(series, keys, List.of("time", "atLeast"))
                        .flatMap(List::stream)
                        .toList());
              }
            });
    if (time[0] == Long.MIN_VALUE) {
      throw input.fault("lacks the field time.");
    }
    return new TimedValues(key, time[0], 0, values, atLeast[0]);
  }

  private static double feature(JsonInput input) {
    if (input.is(JsonToken.VALUE_TRUE) || input.is(JsonToken.VALUE_FALSE)) {
      return input.flag() ? 1 : 0;
    }
    return input.is(JsonToken.VALUE_STRING) && FeatureWords.isWord(input.name())
        ? FeatureWords.number(input.name())
        : input.numberOrGap();
  }

  private ClockCalls.Asked member(JsonInput input) {
    List<String> variables = engine.model().states.names();
    List<String> parameters = engine.model().parameters.names();
    Map<String, Double> state = new HashMap<>();
    Map<String, Double> own = new LinkedHashMap<>();
    String key =
        fields(
            input,
            name -> {
              if (variables.contains(name)) {
                state.put(name, input.number());
              } else if (!parameters.contains(name)) {
                throw input.unknownField(
                    name, Stream.of(keys, variables, parameters).flatMap(List::stream).toList());
              } else if (!input.is(JsonToken.VALUE_NULL)) {
                own.put(name, input.number());
              }
            });
    return new ClockCalls.Asked(key, state, own);
  }
}
