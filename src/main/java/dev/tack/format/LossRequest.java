package dev.tack.format;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One round as a client sends it. */
@Schema(description = "Give a loss or a reward.")
public record LossRequest(
    @Schema(
            description =
                "The round that this loss closes. It makes a retry safe. Default: the open"
                    + " round.")
        @Nullable Long round,
    @Nullable PairValues loss,
    @Nullable PairValues reward,
    @Nullable PairValues hint,
    @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss) {
  public Batch resolve(PairReader reader) {
    Costs costs = Costs.losses(reader.lossOrReward(loss, reward, defaultLoss));
    Costs next = hint == null ? null : Costs.losses(reader.loss("hint", hint, 1, defaultLoss));
    return new Batch(round, List.of(new Batch.Entry(costs, next)), List.of());
  }
}
