package dev.tack.learn.auto;

import dev.tack.learn.forecast.ForecastMethod;
import dev.tack.learn.meta.HintTrust;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.Proposal;
import dev.tack.learn.strategy.Replanner;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.round.Conditions;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link Auto}'s experts. A new one is a class and a line in the constructor's list. */
final class ExpertList {

  /**
   * The handicap of one rank, as a share of the losses that are at stake. It is above rounding, and
   * below any real difference.
   */
  private static final double TIE_BREAK = 1e-9;

  /**
   * An SSP plan longer than this many typical episodes is handicapped by the excess's usual loss.
   * It is half of the longest that may be played.
   */
  private static final double LONG_EPISODE = 8;

  private final Model model;
  private final MeanExpert leader;
  private final HintExpert hint;
  private final AccidentExpert accidents;
  private final List<PlanningExpert> planners;
  private final List<AutoExpert> all;
  private final List<String> ids;

  ExpertList(PlanningExpert.Parts parts, MirrorLearners mirrors, Forecasts forecasts) {
    model = parts.model();
    MeanExpert greedy = new MeanExpert(1, 0, parts);
    leader = new MeanExpert(Double.POSITIVE_INFINITY, 5, parts);
    hint = new HintExpert(HintTrust.HINT, parts);
    accidents = new AccidentExpert(parts);
    List<AutoExpert> others =
        List.of(
            greedy,
            new MeanExpert(4, 1, parts),
            new MeanExpert(16, 2, parts),
            new MeanExpert(64, 3, parts),
            new MeanExpert(256, 4, parts),
            leader,
            hint,
            new CalibratedHintExpert("calibratedHint", parts),
            accidents,
            new SpreadExpert(model, greedy.planner, parts.state()),
            new ForecastExpert("forecast/shared", ForecastMethod.SHARED, forecasts, parts),
            new ForecastExpert("forecast/own", ForecastMethod.OWN, forecasts, parts),
            new ForecastExpert("forecast/joint", ForecastMethod.JOINT, forecasts, parts));
    planners =
        others.stream()
            .filter(PlanningExpert.class::isInstance)
            .map(PlanningExpert.class::cast)
            .toList();
    all = Stream.concat(mirrors.experts().stream(), others.stream()).toList();
    ids = all.stream().map(AutoExpert::id).toList();
  }

  List<AutoExpert> all() {
    return all;
  }

  List<PlanningExpert> planners() {
    return planners;
  }

  AutoExpert accidents() {
    return accidents;
  }

  List<String> ids() {
    return ids;
  }

  /** Whether the round has a hint. */
  boolean hinted() {
    return hint.awake();
  }

  /** The planners start on the MDP's own losses, if it has any. */
  void start() {
    double[] first = Replanner.firstOccupancy(model);
    planners.forEach(expert -> expert.planner.start(first));
    Loss own = Loss.ofMdp(model);
    if (own != null) {
      leader.planner.tryPlan(model.bounded(own.live()), Integer.MAX_VALUE);
      planners.forEach(expert -> expert.planner.copy(leader.planner));
    }
  }

  /** Each expert's proposal; null for one that sleeps. */
  List<@Nullable Proposal> propose(Round round, KnownAhead ahead) {
    Conditions conditions = ahead.conditions();
    List<@Nullable Proposal> proposals = new ArrayList<>(all.size());
    for (AutoExpert expert : all) {
      Proposal proposal = expert.propose(round, conditions);
      proposals.add(
          proposal == null || (ahead.certain() && expert.equals(hint))
              ? proposal
              : proposal.shortened(Proposal.LONGEST_EPISODE, round, conditions, model));
    }
    return proposals;
  }

  /**
   * What is added to each expert's past losses before it is weighed; infinite if it sleeps.
   *
   * @param stake the size of the losses that choices have lately been about, in units
   */
  double[] handicaps(double[][] flows, double stake) {
    double[] handicaps = new double[flows.length];
    Arrays.setAll(
        handicaps,
        i ->
            flows[i].length == 0
                ? Double.POSITIVE_INFINITY
                : TIE_BREAK * stake * all.get(i).rank() + excessLoss(flows[i]));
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
