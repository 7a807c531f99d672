package dev.tack.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.format.InputLimits;
import dev.tack.format.LossCsv;
import dev.tack.format.PairValues;
import dev.tack.mdp.InvalidInputException;
import dev.tack.session.LoadedMdp;
import dev.tack.session.RoundService;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Several rounds as a client sends them. */
@Schema(description = "Give losses or rewards, one for each round.")
record BatchRequest(
    @Schema(description = "The first loss's round. Default: the open round.") @Nullable Long round,
    @Nullable List<PairValues> losses,
    @Nullable List<PairValues> rewards,
    @Schema(
            description =
                "hints[i] is for the round after losses[i]. A null gives that round none.")
        @Nullable List<PairValues> hints,
    @Schema(description = "For pairs that are left out by name.") @Nullable Double defaultLoss) {

  RoundService.Batch resolve(LoadedMdp mdp, InputLimits limits) {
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
    LossCsv.requireRoom(given.size(), mdp.model().mdp(), limits);
    List<double[]> values = new ArrayList<>();
    List<Optional<double[]>> nextHints = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      values.add(
          mdp.reader()
              .loss(
                  (losses != null ? "losses[" : "rewards[") + i + "]",
                  given.get(i),
                  losses != null ? 1 : -1,
                  defaultLoss));
      if (!forecasts.isEmpty()) {
        nextHints.add(
            forecasts.get(i).equals(PairValues.ABSENT)
                ? Optional.empty()
                : Optional.of(
                    mdp.reader().loss("hints[" + i + "]", forecasts.get(i), 1, defaultLoss)));
      }
    }
    return new RoundService.Batch(round, values, nextHints);
  }
}
