package dev.tack.io.request;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.tack.problem.DecisionProblem;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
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
    @Nullable NamedSeries signals,
    @Schema(description = "Other values for the parameters of a model with signals.")
        @Nullable Map<String, Double> parameters) {
  /** Round 1's forecast, if the request has one. */
  public @Nullable Costs forecast(DecisionProblem problem) {
    return hint == null && signals == null
        ? null
        : new CostReader(new PairReader(problem.withRounds()), settings.toSettings())
            .forecast("hint", hint, "signals", signals, null, defaultLoss);
  }
}
