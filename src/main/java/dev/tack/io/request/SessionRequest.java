package dev.tack.io.request;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tack.round.Costs;
import dev.tack.round.Input;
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
    @JsonUnwrapped SessionSettings settings,
    @Nullable PairValues hint,
    @Schema(description = "For pairs that a hint by name leaves out.") @Nullable Double defaultLoss,
    @Nullable NamedSeries signals) {
  /** Round 1's context, if the request has a forecast of it. */
  public List<Input> firstInputs(PairReader pairs) {
    Costs forecast =
        new CostReader(pairs, settings.toSettings())
            .forecast("hint", hint, "signals", signals, null, defaultLoss);
    return forecast == null ? List.of() : List.of(Input.Context.of(1, forecast, null));
  }
}
