package dev.tack.service.api;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.RoundConditions;
import dev.tack.io.request.SessionSettings;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Lane;
import dev.tack.learner.Algorithm;
import dev.tack.mdp.InvalidInputException;
import dev.tack.problem.ClockProblem;
import dev.tack.problem.Description;
import dev.tack.round.Report;
import dev.tack.service.session.ReplayService;
import dev.tack.service.session.SessionState;
import dev.tack.service.storage.SessionInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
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
    @Nullable PolicyJson policy,
    @Schema(
            description =
                "On a clock, with a baseline: what that rule would have lost in the charged steps,"
                    + " less cumulativeLoss.")
        @Nullable Double saving,
    @Nullable ClockStatus clock) {

  /**
   * Where a session on a clock stands.
   *
   * @param ahead how far it plans
   * @param charged how many decisions have their loss
   */
  record ClockStatus(
      String every,
      String ahead,
      String zone,
      int members,
      long charged,
      @Nullable String lastReading,
      @Nullable String lastDecision) {}

  private static SessionResponse onClock(SessionState session, ClockProblem problem) {
    SessionInfo info = session.info();
    ClockEngine engine = session.clock();
    ClockRecord record = engine.record;
    Description.OnClock model = requireNonNull(problem.describe().clock());
    Function<List<Lane>, @Nullable String> last =
        lanes ->
            lanes.stream()
                .map(lane -> lane.lastBefore(-1, Integer.MAX_VALUE))
                .filter(step -> step > Integer.MIN_VALUE)
                .max(Integer::compare)
                .map(engine.timeline()::iso)
                .orElse(null);
    List<String> warnings = new ArrayList<>();
    if (record.bounds.stream().anyMatch(lane -> !lane.isUnused())) {
      warnings.add(
          "Some readings are lower bounds. Their steps are charged as if the bound were the value,"
              + " so what was missed above it is in neither the loss nor the saving.");
    }
    Double saving = null;
    try {
      saving =
          engine.settings.baseline() == null ? null : engine.baselineLoss() - record.totalLoss();
    } catch (InvalidInputException unplayable) {
      warnings.add("There is no saving to show. " + unplayable.getMessage());
    }
    return new SessionResponse(
        info.id(),
        info.name(),
        info.mdpId(),
        info.createdAt(),
        problem.kind(),
        info.settings().algorithm().id(),
        SessionSettings.of(info.settings()),
        engine.round(),
        record.totalLoss(),
        engine.controllers.under(engine.parameters()).model().parameters.values(),
        List.of(),
        problem.guarantee(info.settings()),
        warnings,
        null,
        null,
        null,
        List.of(),
        0,
        null,
        null,
        null,
        saving,
        new ClockStatus(
            model.every(),
            model.ahead(),
            engine.settings.zone().getId(),
            record.members.size() - 1,
            record.charged(),
            last.apply(record.readings),
            last.apply(record.decisions.subList(0, 1))));
  }

  static SessionResponse of(
      SessionState session, ReplayService.@Nullable Progress replay, PolicyForm form) {
    if (session.mdp().problem() instanceof ClockProblem problem) {
      return onClock(session, problem);
    }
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
        form.show(session),
        null,
        null);
  }
}
