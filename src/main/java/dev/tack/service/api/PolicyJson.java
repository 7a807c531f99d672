package dev.tack.service.api;

import dev.tack.mdp.Mdp;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;

/**
 * A declared policy on its way out. It is written straight to the response, with no tree in
 * between. Actions' values go the same way, and leave out those that have none.
 */
@JsonSerialize(using = PolicyJson.Output.class)
public record PolicyJson(Mdp mdp, double[] policy, boolean asArray) {
  /** Writes {@code {state: {action: probability}}} or an array; with a horizon, a list of those. */
  public static final class Output extends ValueSerializer<PolicyJson> {
    @Override
    public void serialize(PolicyJson value, JsonGenerator out, SerializationContext context) {
      if (value.mdp.horizon() == 0) {
        value.writeStep(0, out);
        return;
      }
      out.writeStartArray();
      for (int step = 0; step < value.mdp.horizon(); step++) {
        value.writeStep(step * value.mdp.pairs(), out);
      }
      out.writeEndArray();
    }
  }

  private void writeStep(int offset, JsonGenerator out) {
    if (asArray) {
      out.writeArray(policy, offset, mdp.pairs());
      return;
    }
    out.writeStartObject();
    for (int x = 0; x < mdp.states().size(); x++) {
      if (mdp.acts(x)) {
        out.writeObjectPropertyStart(mdp.states().get(x));
        for (int j = mdp.firstPair()[x]; j < mdp.firstPair()[x + 1]; j++) {
          if (Double.isFinite(policy[offset + j])) {
            out.writeNumberProperty(mdp.action(j), policy[offset + j]);
          }
        }
        out.writeEndObject();
      }
    }
    out.writeEndObject();
  }
}
