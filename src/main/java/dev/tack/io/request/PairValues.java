package dev.tack.io.request;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.numeric.DoubleList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** A loss, a hint or a policy as the user wrote it, before it is matched to an MDP's pairs. */
public sealed interface PairValues extends JsonValue {
  /** A null in a list of hints. */
  PairValues ABSENT = new Flat(new double[0]);

  /**
   * A list of numbers. A null is kept as NaN, since a matrix may have one where a state lacks an
   * action.
   */
  record Flat(double[] values) implements PairValues {}

  /** A list of lists or objects. */
  record Rows(List<PairValues> rows) implements PairValues {}

  /**
   * {@code {state: {action: value}}}, entry by entry.
   *
   * @param chooser a state that was given as {@code state: action}, as only a policy may be
   */
  record Named(List<String> states, List<String> actions, double[] values, @Nullable String chooser)
      implements PairValues {}

  /** Reads any of the forms. */
  static PairValues read(JsonInput input) {
    if (input.is(JsonToken.VALUE_NULL)) {
      return ABSENT;
    }
    DoubleList values = new DoubleList();
    if (input.is(JsonToken.START_OBJECT)) {
      List<String> states = new ArrayList<>();
      List<String> actions = new ArrayList<>();
      String chooser = null;
      for (String state = input.nextField(); state != null; state = input.nextField()) {
        if (input.is(JsonToken.VALUE_STRING) || input.is(JsonToken.VALUE_NUMBER_INT)) {
          input.keep(4);
          states.add(state);
          actions.add(input.name());
          values.add(1);
          chooser = state;
          continue;
        }
        input.object("an object, {action: value}");
        for (String action = input.nextField(); action != null; action = input.nextField()) {
          input.keep(4);
          states.add(state);
          actions.add(action);
          values.add(input.number());
        }
      }
      return new Named(states, actions, values.toArray(), chooser);
    }
    input.list(
        "a list in the order of pairs, a states by actions matrix, or {state: {action: value}}");
    List<PairValues> rows = new ArrayList<>();
    while (input.nextItem()) {
      if (values.size() == 0
          && (!rows.isEmpty()
              || input.is(JsonToken.START_ARRAY)
              || input.is(JsonToken.START_OBJECT))) {
        input.keep(8);
        input.require(
            !input.is(JsonToken.VALUE_NULL), "a list or an object, as the rows before it are");
        rows.add(read(input));
      } else {
        input.keep(1);
        values.add(input.numberOrGap());
      }
    }
    return rows.isEmpty() ? new Flat(values.toArray()) : new Rows(rows);
  }
}
