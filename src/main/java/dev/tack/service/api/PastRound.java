package dev.tack.service.api;

import dev.tack.io.json.Numbers;
import dev.tack.io.request.Observation;
import dev.tack.io.request.RoundConditions;
import dev.tack.mdp.Mdp;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.PlayedRound;
import dev.tack.service.format.Event;
import dev.tack.service.session.SessionState;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A closed round. Its costs are in the form in which they were given. */
record PastRound(
    long round,
    @Schema(description = "When it began, if that was given.") @Nullable String time,
    double expectedLoss,
    double cumulativeLoss,
    @Schema(
            description =
                "The occupancy's product with the loss. It differs from expectedLoss for infinite"
                    + " horizon only.")
        double stationaryLoss,
    @Schema(description = "The L1 distance of the occupancy from the previous round's.")
        double switchingCost,
    @Nullable Numbers loss,
    @Nullable List<Numbers> stepLosses,
    @Nullable NamedSeriesJson signals,
    @Nullable NamedSeriesJson features,
    @Nullable RoundConditions conditions,
    @Nullable List<Observation> observed,
    @Schema(description = "Under partial feedback: the sum of the losses that were seen.")
        @Nullable Double observedLoss,
    @Schema(description = "True where the expected losses rest on estimates.")
        @Nullable Boolean estimated) {
  static PastRound of(Event event, SessionState session, boolean withInputs) {
    Mdp mdp = session.mdp().declared();
    Charge charge = event.charge();
    PlayedRound played = event.played(session.engine().flatForm());
    Costs shown = withInputs ? played.costs() : null;
    double[] values = played.costs().values();
    int pairs = mdp.pairs();
    boolean partial = session.info().settings().partial();
    Input.Context facts = withInputs ? played.facts() : null;
    return new PastRound(
        played.round(),
        event.time(),
        charge.expectedLoss(),
        event.cumulativeLoss(),
        charge.stationaryLoss(),
        charge.moved(),
        shown instanceof Costs.Losses && values.length == pairs ? new Numbers(values) : null,
        shown instanceof Costs.Losses && values.length > pairs
            ? Answers.lazyList(
                mdp.horizon(),
                step -> new Numbers(Arrays.copyOfRange(values, step * pairs, (step + 1) * pairs)))
            : null,
        shown instanceof Costs.Signals
            ? new NamedSeriesJson(mdp.pricing().signals(), values)
            : null,
        facts == null || facts.features() == null
            ? null
            : new NamedSeriesJson(session.info().settings().features(), facts.features()),
        RoundConditions.of(facts, session.mdp().rounds()),
        shown instanceof Costs.Observed observed ? Observation.listOf(observed, mdp) : null,
        partial ? played.costs().seen(mdp).total(mdp) : null,
        Answers.estimated(partial));
  }
}
