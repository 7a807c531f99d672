package dev.tack.format;

import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A new session as a client asks for it. */
@Schema(
    description =
        "Give mdpId or mdp. GET /algorithms says which options each algorithm uses; any other is"
            + " refused.")
public record SessionRequest(
    @Nullable String name,
    @Schema(description = "A registered MDP's id, or `latest`.") @Nullable String mdpId,
    @Nullable MdpRequest mdp,
    @Schema(description = "Default `auto`.") @Nullable String algorithm,
    @Schema(description = "The planned rounds. Default 1000.") @Nullable Integer rounds,
    @Schema(description = "`theory`, the default, or `experiment`.") @Nullable String tuning,
    @Schema(description = "[lowest, highest] loss of any pair. Default [0, 1].")
        @Nullable List<Double> lossRange,
    @Nullable PairValues hint,
    @Schema(description = "For pairs that a hint by name leaves out.") @Nullable Double defaultLoss,
    @Schema(
            description =
                "Steps in which every policy forgets its start by a factor of e. Worked out if"
                    + " absent.")
        @Nullable Double mixingTime,
    @Schema(description = "Stands in for the fast policy's longest hitting time.")
        @Nullable Double diameter,
    @Schema(description = "The least loss of any pair.") @Nullable Double minLoss,
    @Schema(description = "How many rounds the fading mean spans. Default 16.")
        @Nullable Integer memory,
    @Schema(description = "`mixture`, the default, or `sample` for one base learner an episode.")
        @Nullable String play,
    @Schema(description = "Makes `play: sample` and the draws of GET /action repeatable.")
        @Nullable Long seed,
    @Schema(
            description =
                "Names of numbers that are known before a round, such as a wind forecast.")
        @Nullable List<String> features,
    @Schema(description = "The rounds in a season. Without it, auto looks for one.")
        @Nullable Integer period,
    @Nullable NamedSeries signals,
    @Schema(
            description =
                "`full`, the default, or `partial` if a round shows only some of its losses.")
        @Nullable String feedback)
    implements Options {
  /** Round 1's context, if the request has a forecast of it. */
  public List<Input> firstInputs(PairReader pairs) {
    Costs forecast =
        new CostReader(pairs, toSettings())
            .forecast("hint", hint, "signals", signals, null, defaultLoss);
    return forecast == null ? List.of() : List.of(Input.Context.ofHint(1, forecast));
  }
}
