package dev.tack.io.request;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.MdpBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The {@code transitions} field, read straight into a builder. */
public record TransitionRows(MdpBuilder builder) implements JsonValue {
  private static final List<String> FIELDS =
      List.of(
          "state", "action", "next", "probability", "loss", "reward", "terminated", "per", "count");

  /**
   * Undoes the splitting of a query parameter at its commas, where the whole is one state's name.
   */
  public List<String> regroup(List<String> names) {
    return Stream.of(String.join(",", names), String.join(", ", names))
        .filter(builder::hasState)
        .findFirst()
        .map(List::of)
        .orElse(names);
  }

  static TransitionRows read(JsonInput input) {
    MdpBuilder builder = new MdpBuilder(input.limits().mdp());
    input.list("a list of rows, each {state, action, next, probability}");
    while (input.nextItem()) {
      readRow(input, builder);
    }
    return new TransitionRows(builder);
  }

  private static void readRow(JsonInput input, MdpBuilder builder) {
    input.object("an object, {state, action, next, probability}");
    String state = null;
    String action = null;
    String next = null;
    double probability = 1;
    Double loss = null;
    Map<String, Double> per = Map.of();
    boolean blank = false;
    double count = 0;
    boolean terminated = false;
    for (String field = input.nextField(); field != null; field = input.nextField()) {
      switch (field) {
        case "state" -> state = input.name();
        case "action" -> action = input.name();
        case "next" -> next = input.is(JsonToken.VALUE_NULL) ? null : input.name();
        case "count" -> count = input.is(JsonToken.VALUE_NULL) ? 0 : input.number();
        case "probability" -> probability = input.number();
        case "loss", "reward" -> {
          if (input.is(JsonToken.VALUE_NULL)) {
            blank = true;
          } else {
            if (loss != null) {
              throw input.fault("stands in a row that has both a loss and a reward. Give one.");
            }
            loss = field.equals("loss") ? input.unboundedNumber() : -input.unboundedNumber();
          }
        }
        case "per" -> per = input.is(JsonToken.VALUE_NULL) ? per : amounts(input);
        case "terminated" -> terminated = !input.is(JsonToken.VALUE_NULL) && input.flag();
        default -> throw input.unknownField(field, FIELDS);
      }
    }
    if (state == null || action == null) {
      throw input.fault("lacks the field " + (state == null ? "state" : "action") + ".");
    }
    try {
      add(builder, state, action, next, probability, loss);
      if (blank && loss == null && per.isEmpty()) {
        builder.withBlankLoss();
      }
      per.forEach(builder::per);
      if (terminated) {
        builder.terminated();
      } else if (next == null) {
        builder.unknown();
      }
      builder.count(count);
    } catch (InvalidInputException refused) {
      throw new InvalidInputException(input.place() + ": " + refused.getMessage());
    }
  }

  private static Map<String, Double> amounts(JsonInput input) {
    input.object("an object, {signal: amount}");
    Map<String, Double> amounts = new LinkedHashMap<>();
    for (String signal = input.nextField(); signal != null; signal = input.nextField()) {
      input.keep(2);
      amounts.put(signal, input.number());
    }
    return amounts;
  }

  public static void add(
      MdpBuilder builder,
      String state,
      String action,
      @Nullable String next,
      double probability,
      @Nullable Double loss) {
    if (loss == null) {
      builder.transition(state, action, next, probability);
    } else {
      builder.transition(state, action, next, probability, loss);
    }
  }

  @Override
  public boolean isUnset() {
    return builder.isEmpty();
  }
}
