package dev.tack.service.api;

import dev.tack.io.request.RoundConditions;
import dev.tack.io.request.SessionSettings;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.learner.Algorithm;
import dev.tack.round.Report;
import dev.tack.service.session.ReplayService;
import dev.tack.service.session.SessionState;
import dev.tack.service.storage.SessionInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session: its settings, whom it trusts, and its open round. */
record SessionResponse(
    UUID id,
    @Nullable String name,
    UUID mdpId,
    Instant createdAt,
    String model,
    String algorithm,
    SessionSettings settings,
    @Schema(description = "The open round, from 1.") long round,
    double cumulativeLoss,
    @Schema(
            description =
                "The model's parameters as they are now, and what was worked out from the MDP, the"
                    + " settings and the losses.")
        Map<String, Double> parameters,
    @Schema(description = "The base learners, or experts, with their weights in the open round.")
        List<ExpertView> experts,
    String guarantee,
    @Schema(description = "What was dropped from the MDP, and why the guarantee may not hold.")
        List<String> warnings,
    ReplayService.@Nullable Progress replay,
    @Nullable RoundConditions conditions,
    @Nullable ForecastView forecast,
    @Schema(description = "The rounds that wait for their loss, oldest first.") List<Long> waiting,
    @Schema(description = "How many may wait at once.") int mostWaiting,
    @Schema(description = "True where the losses rest on estimates.") @Nullable Boolean estimated,
    @Nullable LearntSummary learnt,
    @Nullable PolicyJson policy) {

  static SessionResponse of(
      SessionState session, ReplayService.@Nullable Progress replay, PolicyForm form) {
    SessionInfo info = session.info();
    Engine learner = session.engine();
    Report report = learner.report();
    Learnt learnt = learner.view().learnt();
    Algorithm algorithm = info.settings().algorithm();
    Map<String, Double> parameters = new LinkedHashMap<>(report.parameters());
    parameters.putAll(session.current().problem().definition().parameters());
    return new SessionResponse(
        info.id(),
        info.name(),
        info.mdpId(),
        info.createdAt(),
        session.mdp().summary().model(),
        algorithm.id(),
        SessionSettings.of(info.settings()),
        learner.round(),
        learner.total().expectedLoss(),
        parameters,
        ExpertView.of(report.experts().get(), learner.view().weights()),
        session.mdp().problem().guarantee(info.settings()),
        Stream.of(
                session.mdp().problem().warnings(),
                info.settings().unusedFeatures().stream().toList(),
                report.warnings(),
                learner.view().lacking())
            .flatMap(List::stream)
            .toList(),
        replay,
        RoundConditions.of(learner.known(), session.mdp().rounds()),
        report
            .forecast()
            .get()
            .map(forecast -> ForecastView.of(forecast, learner.mdp().pricing().signals(), form))
            .orElse(null),
        learner.rounds().waiting(),
        algorithm.fromPaper() ? 0 : learner.rounds().mostWaiting(),
        Answers.estimated(info.settings().partial()),
        learnt == null ? null : LearntSummary.of(learnt),
        form.show(session));
  }
}
