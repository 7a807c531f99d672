package dev.tack.io.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.io.text.InputLimits;
import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/** A number for each of some states: {@code {state: value}}. */
public record StateValues(Map<String, Double> values) implements JsonValue {
  static StateValues read(JsonInput input) {
    input.object("an object, {state: value}");
    Map<String, Double> values = new LinkedHashMap<>();
    for (String state = input.nextField(); state != null; state = input.nextField()) {
      input.keep(16);
      values.put(state, input.number());
    }
    return new StateValues(values);
  }

  /** From a query parameter that holds the JSON object. */
  public static StateValues parse(String text, InputLimits limits) {
    return JsonInput.read(
        new ByteArrayInputStream(text.getBytes(UTF_8)), limits, StateValues::read);
  }

  @Override
  public boolean isUnset() {
    return values.isEmpty();
  }
}
