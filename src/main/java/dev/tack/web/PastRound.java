package dev.tack.web;

import static java.util.Objects.requireNonNull;

import dev.tack.engine.Costs;
import dev.tack.engine.Input;
import dev.tack.evaluation.Outcome;
import dev.tack.format.NamedSeriesJson;
import dev.tack.format.Numbers;
import dev.tack.format.Observation;
import dev.tack.mdp.Mdp;
import dev.tack.session.SessionState;
import dev.tack.storage.Event;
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
    Mdp mdp = session.mdp().model().mdp();
    Outcome outcome = event.outcome();
    Input.Feedback feedback = requireNonNull(event.feedback());
    Costs.Form form = withInputs ? feedback.costs().form() : null;
    double[] values = withInputs ? feedback.costs().values() : new double[0];
    int pairs = mdp.pairs();
    boolean partial = session.info().settings().partial();
    Input.Context facts = withInputs ? event.facts() : null;
    return new PastRound(
        feedback.round(),
        feedback.time(),
        outcome.expectedLoss(),
        event.cumulativeLoss(),
        outcome.stationaryLoss(),
        outcome.moved(),
        form == Costs.Form.LOSSES && values.length == pairs ? new Numbers(values) : null,
        form == Costs.Form.LOSSES && values.length > pairs
            ? Answers.lazyList(
                mdp.horizon(),
                step -> new Numbers(Arrays.copyOfRange(values, step * pairs, (step + 1) * pairs)))
            : null,
        form == Costs.Form.SIGNALS ? new NamedSeriesJson(mdp.pricing().signals(), values) : null,
        facts == null || facts.features() == null
            ? null
            : new NamedSeriesJson(session.info().settings().features(), facts.features()),
        RoundConditions.of(facts, mdp),
        form == Costs.Form.OBSERVED ? Observation.listOf(feedback.costs().seen(mdp), mdp) : null,
        partial ? feedback.costs().seen(mdp).total(mdp) : null,
        Answers.estimated(partial));
  }
}
