package dev.tack.io.request;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One loss that was seen. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Observation(
    String state,
    String action,
    @Schema(description = "Required if the MDP has a horizon. From 0.") @Nullable Integer step,
    @Nullable Double loss,
    @Schema(description = "In place of loss.") @Nullable Double reward) {
  static Costs resolve(String field, List<Observation> observed, PairReader pairs) {
    Mdp mdp = pairs.mdp();
    List<Costs.Sighting> sightings = new ArrayList<>(observed.size());
    for (int i = 0; i < observed.size(); i++) {
      Observation one = observed.get(i);
      String place = field + "[" + i + "]";
      CostReader.requireOne(
          place + " needs either a loss or a reward. Leave out what was not seen.",
          one.loss,
          one.reward);
      if (one.step == null && mdp.horizon() > 1) {
        throw new InvalidInputException(
            place
                + " has no step. The MDP has a horizon, so give one from 0 to "
                + (mdp.horizon() - 1)
                + ".");
      }
      int pair = pairs.index().pair(place, one.state, one.action);
      sightings.add(
          new Costs.Sighting(
              one.step == null ? 0 : pairs.step(place, one.step),
              pair,
              (one.loss != null ? one.loss : -requireNonNull(one.reward)) + 0.0));
    }
    return new Costs.Observed(sightings);
  }

  /** The way back. */
  public static List<Observation> listOf(Costs.Observed observed, Mdp mdp) {
    return observed.sightings().stream()
        .map(
            one ->
                new Observation(
                    mdp.states().get(mdp.state(one.pair())),
                    mdp.action(one.pair()),
                    mdp.horizon() > 0 ? one.step() : null,
                    one.loss(),
                    null))
        .toList();
  }
}
