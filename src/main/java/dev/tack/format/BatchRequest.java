package dev.tack.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.mdp.InvalidInputException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Several rounds as a client sends them. */
@Schema(description = "Give losses or rewards, one for each round.")
public record BatchRequest(
    @Schema(description = "The first loss's round. Default: the open round.") @Nullable Long round,
    @Nullable List<PairValues> losses,
    @Nullable List<PairValues> rewards,
    @Schema(
            description =
                "hints[i] is for the round after losses[i]. A null gives that round none.")
        @Nullable List<PairValues> hints,
    @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss) {

  public Batch resolve(PairReader reader, InputLimits limits) {
    if ((losses == null) == (rewards == null)) {
      throw new InvalidInputException(
          "Give either losses or rewards, as a list with one item for each round.");
    }
    List<PairValues> given = losses != null ? losses : requireNonNull(rewards);
    List<PairValues> forecasts = requireNonNullElse(hints, List.of());
    if (!forecasts.isEmpty() && forecasts.size() != given.size()) {
      throw new InvalidInputException(
          "hints has "
              + forecasts.size()
              + " items for "
              + given.size()
              + " rounds. Give one for each, or null where there is none.");
    }
    limits.requireBatch(given.size(), reader.mdp().pairs());
    List<Batch.Entry> entries = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      PairValues hint = forecasts.isEmpty() ? PairValues.ABSENT : forecasts.get(i);
      limits.allocate(expansion(given.get(i), reader) + expansion(hint, reader));
      double[] loss =
          reader.loss(
              (losses != null ? "losses[" : "rewards[") + i + "]",
              given.get(i),
              losses != null ? 1 : -1,
              defaultLoss);
      entries.add(
          new Batch.Entry(
              Costs.losses(loss),
              hint.equals(PairValues.ABSENT)
                  ? null
                  : Costs.losses(reader.loss("hints[" + i + "]", hint, 1, defaultLoss))));
    }
    return new Batch(round, entries, List.of());
  }

  /** A flat list is used as it is, and any other form gets a number for each pair. */
  private static int expansion(PairValues values, PairReader reader) {
    return values instanceof PairValues.Flat ? 0 : reader.mdp().pairs();
  }
}
