package dev.tack.format;

import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What a client knows of the open round. */
public record HintRequest(
    @Schema(description = "Must be the open round, if given.") @Nullable Long round,
    PairValues hint,
    @Nullable Double defaultLoss) {
  /** The context, once the open round's number is known. */
  public LongFunction<Input.Context> resolve(PairReader reader) {
    Costs costs = Costs.losses(reader.loss("hint", hint, 1, defaultLoss));
    return open -> new Input.Context(open, costs);
  }
}
