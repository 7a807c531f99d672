package dev.tack.io.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.io.text.InputLimits;
import java.io.ByteArrayInputStream;
import java.util.Map;
import tools.jackson.core.JsonToken;

/** The {@code start} field: one state, or a probability for each of several. */
public record Start(Map<String, Double> probabilities) implements JsonValue {

  static Start read(JsonInput input) {
    if (!input.is(JsonToken.START_OBJECT)) {
      input.require(!input.is(JsonToken.START_ARRAY), "a state, or {state: probability}");
      return new Start(Map.of(input.name(), 1.0));
    }
    Map<String, Double> probabilities = StateValues.read(input).values();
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

  /** As a distribution over an MDP's declared states. */
  public double[] over(PairReader pairs) {
    return pairs.index().mass(probabilities);
  }
}
