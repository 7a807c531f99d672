package dev.tack.io.request;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.TransitionPrior;
import dev.tack.round.Costs;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One step that was seen. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Observation(
    String state,
    String action,
    @Schema(description = "Required if the MDP has a horizon. From 0.") @Nullable Integer step,
    @Schema(description = "Where transitions are learnt, it may be left out, and the row's stands.")
        @Nullable Double loss,
    @Schema(description = "In place of loss.") @Nullable Double reward,
    @Schema(description = "Where transitions are learnt: the state that the step led to.")
        @Nullable String next,
    @Schema(description = "True if the step ended the episode, though next is no goal.")
        @Nullable Boolean terminated) {

  static Costs resolve(String field, List<Observation> observed, PairReader pairs) {
    return new Costs.Observed(
        IntStream.range(0, observed.size())
            .mapToObj(i -> observed.get(i).resolve(field + "[" + i + "]", pairs))
            .toList());
  }

  /** A refusal names the place. */
  public Costs.Sighting resolve(String place, PairReader pairs) {
    Mdp mdp = pairs.mdp();
    TransitionPrior prior = pairs.problem().definition().prior();
    boolean priced =
        prior != null && (mdp.baseLoss() != null || mdp.pricing().endLoss().length > 0);
    if (!priced || loss != null || reward != null) {
      CostReader.requireOne(
          place
              + " needs either a loss or a reward"
              + (prior == null
                  ? ". Leave out what was not seen."
                  : ", unless the MDP's rows have losses."),
          loss,
          reward);
    }
    if (step == null && mdp.horizon() > 1) {
      throw new InvalidInputException(
          place
              + " has no step. The MDP has a horizon, so give one from 0 to "
              + (mdp.horizon() - 1)
              + ".");
    }
    int pair = pairs.index().pair(place, state, action);
    int at = step == null ? 0 : pairs.step(place, step);
    int reached = reached(place, pairs);
    if (prior != null
        && reached == Costs.Sighting.UNSEEN
        && !prior.isCertain(pair)
        && at < mdp.horizon() - 1) {
      throw new InvalidInputException(
          place
              + " has no next. The transitions are learnt, so give the state that it led to, or"
              + " terminated if it ended the episode.");
    }
    double lost =
        loss != null
            ? loss
            : reward != null ? -reward : requireNonNull(prior).loss(mdp, at, pair, reached);
    return new Costs.Sighting(at, pair, lost + 0.0, reached);
  }

  /** As in a row, a step that ends the episode keeps its next state only if that is a goal. */
  private int reached(String place, PairReader pairs) {
    if (!Boolean.TRUE.equals(terminated)) {
      return next == null ? Costs.Sighting.UNSEEN : pairs.index().state(place + ", as next,", next);
    }
    int named = next == null ? Mdp.END : pairs.index().state(place + ", as next,", next);
    return named != Mdp.END && pairs.mdp().goals().get(named) ? named : Mdp.END;
  }

  /** A round's sightings as a client would send them. */
  public static List<Observation> listOf(Costs.Observed observed, Mdp mdp) {
    return observed.sightings().stream()
        .map(
            one ->
                new Observation(
                    mdp.states().get(mdp.state(one.pair())),
                    mdp.action(one.pair()),
                    mdp.horizon() > 0 ? one.step() : null,
                    one.loss(),
                    null,
                    one.next() < 0 ? null : mdp.states().get(one.next()),
                    one.next() == Mdp.END ? Boolean.TRUE : null))
        .toList();
  }
}
