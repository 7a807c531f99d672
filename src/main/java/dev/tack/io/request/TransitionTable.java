package dev.tack.io.request;

import dev.tack.io.json.JsonInput;
import dev.tack.io.json.JsonValue;
import dev.tack.mdp.MdpBuilder;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The {@code P} field: either Gymnasium's table, read straight into a builder, or matrices. */
public record TransitionTable(@Nullable MdpBuilder gymnasium, @Nullable Tensor matrices)
    implements JsonValue {
  private static final String OUTCOME = "[probability, next, reward, terminated]";

  static TransitionTable read(JsonInput input) {
    if (input.is(JsonToken.START_ARRAY)) {
      return new TransitionTable(null, Tensor.probabilities(input));
    }
    input.object("Gymnasium's {state: {action: outcomes}}, or a list of matrices");
    MdpBuilder builder = new MdpBuilder(input.limits().mdp());
    for (String state = input.nextField(); state != null; state = input.nextField()) {
      input.object("an object, {action: outcomes}");
      builder.state(state);
      for (String action = input.nextField(); action != null; action = input.nextField()) {
        input.list("a list of outcomes, each " + OUTCOME);
        while (input.nextItem()) {
          readOutcome(input, builder, state, action);
        }
      }
    }
    return new TransitionTable(builder, null);
  }

  private static void readOutcome(
      JsonInput input, MdpBuilder builder, String state, String action) {
    input.list(OUTCOME);
    double probability = part(input).number();
    String next = part(input).name();
    double reward = part(input).unboundedNumber();
    boolean terminated = part(input).flag();
    if (input.nextItem()) {
      throw input.fault("is one item too many. An outcome is " + OUTCOME + ".");
    }
    builder.transition(state, action, terminated ? null : next, probability, -reward);
  }

  private static JsonInput part(JsonInput input) {
    if (!input.nextItem()) {
      throw input.fault("is too short. An outcome is " + OUTCOME + ".");
    }
    return input;
  }
}
