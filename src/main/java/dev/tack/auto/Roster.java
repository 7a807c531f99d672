package dev.tack.auto;

import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import dev.tack.state.StateStore;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Replanner;
import dev.tack.strategy.Round;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link Auto}'s experts. A new one is a class and a line in the constructor's list. */
final class Roster {
  private static final double TIE_BREAK = 1e-9;

  /**
   * An SSP plan longer than this many typical episodes is handicapped by the excess's usual loss.
   */
  private static final double LONG_EPISODE = 8;

  private final Model model;
  private final MeanExpert leader;
  private final HintExpert hint;
  private final List<PlanningExpert> planners;
  private final List<AutoExpert> all;
  private final List<String> ids;

  Roster(
      Model model, MirrorLearners mirrors, LossScale scale, PlanSchedule plans, StateStore state) {
    this.model = model;
    PlanningExpert.Parts parts = new PlanningExpert.Parts(model, scale, plans, state);
    leader = new MeanExpert(Double.POSITIVE_INFINITY, 5, parts);
    hint = new HintExpert("hint", parts);
    planners =
        List.of(
            new MeanExpert(1, 0, parts),
            new MeanExpert(4, 1, parts),
            new MeanExpert(16, 2, parts),
            new MeanExpert(64, 3, parts),
            new MeanExpert(256, 4, parts),
            leader,
            hint,
            new CalibratedHintExpert("calibratedHint", parts));
    all = Stream.concat(mirrors.experts().stream(), planners.stream()).toList();
    ids = all.stream().map(AutoExpert::id).toList();
  }

  List<AutoExpert> all() {
    return all;
  }

  List<PlanningExpert> planners() {
    return planners;
  }

  List<String> ids() {
    return ids;
  }

  /** Those that take part in a round. */
  Stream<AutoExpert> in(Round round) {
    return all.stream().filter(expert -> round.since(expert.since()));
  }

  /** Whether the open round has a hint. */
  boolean hinted() {
    return hint.awake();
  }

  /** The planners start on the MDP's own losses, if it has any. */
  void start(Round round) {
    double[] first = Replanner.firstOccupancy(model);
    planners.forEach(expert -> expert.planner.start(first));
    Loss own = Loss.ofMdp(model);
    if (round.since(2) && own != null) {
      leader.planner.tryPlan(model.bounded(own.live()), Integer.MAX_VALUE);
      planners.forEach(expert -> expert.planner.copy(leader.planner));
    }
  }

  /** Each expert's proposal; null for one that sleeps. */
  List<@Nullable Proposal> propose(Round round, Conditions conditions) {
    List<@Nullable Proposal> proposals = new ArrayList<>(all.size());
    all.forEach(
        expert ->
            proposals.add(round.since(expert.since()) ? expert.propose(round, conditions) : null));
    return proposals;
  }

  /** What is added to each expert's past losses before it is weighed; infinite if it sleeps. */
  double[] handicaps(double[][] flows) {
    double[] handicaps = new double[flows.length];
    Arrays.setAll(
        handicaps,
        i ->
            flows[i].length == 0
                ? Double.POSITIVE_INFINITY
                : TIE_BREAK * all.get(i).rank() + excessLoss(flows[i]));
    return handicaps;
  }

  private double excessLoss(double[] plan) {
    if (model.kind() != ModelKind.SSP || leader.forecast().length == 0) {
      return 0;
    }
    double excess = 1 - LONG_EPISODE * model.typicalEpisode() / Vectors.sum(plan);
    return excess > 0 ? Math.max(0, excess * Vectors.dot(plan, leader.forecast())) : 0;
  }
}
