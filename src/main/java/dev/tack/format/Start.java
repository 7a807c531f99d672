package dev.tack.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.core.JsonToken;

/** The {@code start} field: one state, or a probability for each of several. */
public record Start(Map<String, Double> probabilities) {
  static Start read(JsonInput input) {
    if (!input.is(JsonToken.START_OBJECT)) {
      input.require(!input.is(JsonToken.START_ARRAY), "a state, or {state: probability}");
      return new Start(Map.of(input.name(), 1.0));
    }
    Map<String, Double> probabilities = new LinkedHashMap<>();
    for (String state = input.nextField(); state != null; state = input.nextField()) {
      input.keep(16);
      probabilities.put(state, input.number());
    }
    if (probabilities.isEmpty()) {
      throw input.fault("is empty. Give a state, or {state: probability}.");
    }
    return new Start(probabilities);
  }

  /** From a query parameter: a state, or the JSON object. */
  public static Start parse(String text, InputLimits limits) {
    return text.startsWith("{")
        ? JsonInput.read(new ByteArrayInputStream(text.getBytes(UTF_8)), limits, Start::read)
        : new Start(Map.of(text, 1.0));
  }
}
