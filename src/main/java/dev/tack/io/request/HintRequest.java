package dev.tack.io.request;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.io.json.KeepsEmpty;
import dev.tack.mdp.InvalidInputException;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What a client knows of the open round. */
@Schema(
    description =
        "Each field lasts for the open round. A later call replaces only the fields that it gives.")
public record HintRequest(
    @Schema(description = "Must be the open round, if given.") @Nullable Long round,
    @Nullable PairValues hint,
    @Nullable NamedSeries signals,
    @Schema(description = "With a horizon: a forecast of each step's loss.")
        @Nullable List<PairValues> stepLosses,
    @Nullable Double defaultLoss,
    @Nullable NamedSeries features,
    @Schema(
            nullable = true,
            description = "Actions that cannot be taken. An empty list opens all again.")
        @KeepsEmpty
        @Nullable List<ClosedAction> closed,
    @Nullable Start start,
    @Schema(
            description =
                "True if the hint is what the round will cost, so that the policy is the best for"
                    + " it.")
        @Nullable Boolean certain) {
  /** An action that is closed. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record ClosedAction(
      String state,
      String action,
      @Schema(description = "With a horizon: only in this step, from 0.") @Nullable Integer step) {}

  /** The context, once the open round's number is known. */
  public LongFunction<Input.Context> resolve(CostReader reader) {
    Costs forecast = reader.forecast("hint", hint, "signals", signals, stepLosses, defaultLoss);
    if (forecast == null && features == null && closed == null && start == null) {
      throw new InvalidInputException(
          "The body says nothing of the round. Give a hint, signals, features, closed or start.");
    }
    boolean sure = Boolean.TRUE.equals(certain);
    if (sure && forecast == null) {
      throw new InvalidInputException(
          "certain goes with a hint, signals or stepLosses in the same call.");
    }
    PairReader pairs = reader.pairs();
    double[] known = features == null ? null : reader.features("features", features);
    Input.Context conditions = conditions(closed, start, pairs);
    return open -> conditions.in(open, forecast, known).certainIf(sure);
  }

  static Input.Context conditions(
      @Nullable List<ClosedAction> closed, @Nullable Start start, PairReader pairs) {
    List<Input.Closure> shut =
        closed == null ? null : closed.stream().map(action -> closure(action, pairs)).toList();
    return (start == null ? Input.Context.none() : pairs.index().start(start.probabilities()))
        .closing(shut);
  }

  private static Input.Closure closure(ClosedAction action, PairReader pairs) {
    return new Input.Closure(
        pairs.index().pair("closed", action.state, action.action),
        action.step == null ? null : pairs.step("closed", action.step));
  }
}
