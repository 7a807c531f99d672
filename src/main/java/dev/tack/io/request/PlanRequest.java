package dev.tack.io.request;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a client wants a plan for. */
@Schema(
    description = "A loss, a reward, signals or stepLosses. With none, the MDP's baseLoss is used.")
public record PlanRequest(
    @Nullable PairValues loss,
    @Nullable PairValues reward,
    @Nullable NamedSeries signals,
    @Schema(description = "With a horizon: a loss for each step.")
        @Nullable List<PairValues> stepLosses,
    @Nullable Double defaultLoss,
    @Nullable Start start) {
  /** The costs that it gives, or else the MDP's own. */
  public Costs costs(PairReader pairs) {
    Mdp mdp = pairs.mdp();
    if (loss != null
        || reward != null
        || signals != null
        || stepLosses != null
        || defaultLoss != null) {
      return new CostReader(pairs).costs(loss, reward, signals, stepLosses, defaultLoss);
    }
    if (pairs.signals().size() > 0) {
      throw new InvalidInputException(
          "This MDP's losses depend on " + Words.quote(pairs.signals().all()) + ". Give signals.");
    }
    if (mdp.baseLoss() == null && mdp.pricing().endLoss().length == 0) {
      throw new InvalidInputException(
          "This MDP has no baseLoss, as its transitions had no losses or rewards. Give a loss.");
    }
    return new Costs.Losses(requireNonNullElse(mdp.baseLoss(), new double[mdp.pairs()]));
  }
}
