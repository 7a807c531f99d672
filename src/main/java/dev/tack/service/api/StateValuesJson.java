package dev.tack.service.api;

import dev.tack.mdp.Mdp;
import java.util.List;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/**
 * A value for each declared state, step by step, on its way out. States that have none are left
 * out.
 */
@JsonSerialize(using = StateValuesJson.Output.class)
public record StateValuesJson(Mdp mdp, double[] values) {
  /** Writes {@code {state: value}}; with a horizon, a list of those. */
  public static final class Output extends ValueSerializer<StateValuesJson> {
    @Override
    public void serialize(StateValuesJson value, JsonGenerator out, SerializationContext context) {
      List<String> states = value.mdp.states();
      if (value.mdp.horizon() > 0) {
        out.writeStartArray();
      }
      for (int offset = 0; offset < value.values.length; offset += states.size()) {
        out.writeStartObject();
        for (int x = 0; x < states.size(); x++) {
          if (Double.isFinite(value.values[offset + x])) {
            out.writeNumberProperty(states.get(x), value.values[offset + x]);
          }
        }
        out.writeEndObject();
      }
      if (value.mdp.horizon() > 0) {
        out.writeEndArray();
      }
    }
  }
}
