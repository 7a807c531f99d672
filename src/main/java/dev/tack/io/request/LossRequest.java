package dev.tack.io.request;

import dev.tack.io.json.KeepsEmpty;
import dev.tack.io.text.Stamp;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One round as a client sends it. */
@Schema(description = "Give a loss, a reward, signals, stepLosses or observed.")
public record LossRequest(
    @Schema(
            description =
                "The round that this loss closes, which may be one that waits. It makes a retry"
                    + " safe. Default: the open round.")
        @Nullable Long round,
    @Nullable PairValues loss,
    @Nullable PairValues reward,
    @Nullable NamedSeries signals,
    @Schema(description = "With a horizon: a loss for each step.")
        @Nullable List<PairValues> stepLosses,
    @Nullable PairValues hint,
    @Nullable NamedSeries hintSignals,
    @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss,
    @Schema(description = "When the round began, such as 2024-03-01 or 2024-03-01T08:00+01:00.")
        @Nullable String time,
    @Schema(
            description =
                "Under partial feedback: the losses that were seen. A pair may come more than"
                    + " once.")
        @KeepsEmpty
        @Nullable List<Observation> observed) {
  public Batch resolve(CostReader reader) {
    // Generated clients send an empty list for one that was never set.
    List<Observation> seen =
        observed != null
                && observed.isEmpty()
                && Stream.<@Nullable Object>of(loss, reward, signals, stepLosses)
                    .anyMatch(Objects::nonNull)
            ? null
            : observed;
    if (seen != null) {
      CostReader.requireOne(
          "Give observed or another form of the loss, not both.",
          seen,
          loss,
          reward,
          signals,
          stepLosses);
    }
    Costs costs =
        seen != null
            ? Observation.resolve("observed", seen, reader.pairs())
            : reader.withGaps().costs(loss, reward, signals, stepLosses, defaultLoss);
    Costs next = reader.forecast("hint", hint, "hintSignals", hintSignals, null, defaultLoss);
    return new Batch(
        round,
        List.of(new Batch.Entry(costs, Stamp.standard("time", time), null, next)),
        List.of());
  }
}
