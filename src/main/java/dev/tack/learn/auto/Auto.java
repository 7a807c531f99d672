package dev.tack.learn.auto;

import dev.tack.learn.meta.HintTrust;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FullStrategy;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.OutsideGuide;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The default learner. Each round every expert proposes a policy, and it plays their mixture, with
 * weights that follow whichever expert has lately done best, unless rare, large losses speak
 * against that. A guard hands play to the mirror-descent learners alone while that mixture is too
 * far behind theirs.
 */
public final class Auto implements FullStrategy {
  private final Model model;
  private final LossScale scale;
  private final PlanSchedule plans;
  private final MirrorLearners mirrors;
  private final Forecasts forecasts;
  private final ExpertList experts;
  private final ExpertWeights weights;
  private final RegretGuard guard;
  private final AccidentGuard accidents;
  private final HintTrust hints;
  private final ExpertFlows expertFlows;
  private final Mixture mixture;

  /** Takes the number of features, and the period, or 0 to look for one. */
  public Auto(Polytope polytope, int features, int period, StateStore state) {
    model = polytope.model();
    scale = new LossScale(model, state.scope("scale"));
    plans = new PlanSchedule(model);
    mirrors = new MirrorLearners(polytope, state);
    forecasts = new Forecasts(model, features, period, state.scope("forecaster"));
    experts =
        new ExpertList(new PlanningExpert.Parts(model, scale, plans, state), mirrors, forecasts);
    weights = new ExpertWeights(model, experts.ids(), state.scope("weights"));
    guard = new RegretGuard(mirrors, experts, state.scope("guard"));
    accidents = new AccidentGuard(experts, state.scope("caution"));
    hints = new HintTrust(experts.ids(), state.scope("hintTrust"));
    expertFlows = new ExpertFlows(model, experts.ids(), state);
    mixture = new Mixture(model, experts, expertFlows, state);
  }

  @Override
  public void start(Round round) {
    mirrors.start();
    experts.start();
    guard.newPhase(round.number());
  }

  @Override
  public void decide(Round round, KnownAhead given) {
    plans.forget();
    forecasts.prepare(round, given);
    KnownAhead ahead = given.filled(model, () -> forecasts.best(round));
    experts.all().forEach(expert -> expert.prepare(round, ahead));
    plans.makeDue();
    List<@Nullable Proposal> proposals = experts.propose(round, ahead);
    Trajectory.Origin origin = mixture.origin(ahead.mass());
    double[][] flows = expertFlows.follow(proposals, origin);
    double[] recent = weights.decide(experts.handicaps(flows, scale.stake()), flows, origin);
    double[] trusted =
        hints.decide(accidents.decide(recent, flows), ahead.hint() != null, ahead.certain());
    boolean guarded = guard.inCharge() && !ahead.certain();
    mixture.play(
        guarded ? guard.weights() : trusted, proposals, !guarded, ahead.conditions(), origin);
  }

  @Override
  public void played() {
    expertFlows.advance();
    mixture.advance();
    weights.advance();
  }

  @Override
  public void learn(Round round, Loss given) {
    plans.forget();
    ScaledLoss loss = scale.adapt(given);
    double[] losses = expertFlows.lost(loss.proportional());
    double lost = mixture.lost(loss.proportional());
    scale.noteStake(loss, lost);
    if (loss.rescaling() != 1) {
      weights.rescale(loss.rescaling());
      guard.newPhase(round.place());
    }
    // Without a hint, all experts play round 1 blind, and whoever wins it was merely lucky.
    if (round.number() > 1 || experts.hinted()) {
      weights.learn(loss.proportional(), losses, expertFlows.targets(loss.proportional()));
    }
    accidents.learn(loss, losses);
    hints.learn(losses);

    forecasts.learn(round, given);
    experts.all().forEach(expert -> expert.learn(round, loss, mixture.weightOf(expert)));
    if (WorkSchedule.block(model) > 1) {
      plans.alongside(() -> mirrors.learn(round, loss));
    } else {
      mirrors.learn(round, loss);
    }
    plans.makeDue();
    guard.learn(round.place(), losses, lost, scale.peak());
  }

  @Override
  public double[] occupancy() {
    return mixture.occupancy();
  }

  @Override
  public double[] policy() {
    return mixture.policy();
  }

  @Override
  public @Nullable OutsideGuide guide() {
    return mixture.leadingPlanner().guide();
  }

  @Override
  public double[] weights() {
    return mixture.weights();
  }

  /** How many experts it has. */
  public int size() {
    return experts.all().size();
  }

  @Override
  public Report report(Round open) {
    return new Report(
        () -> experts.all().stream().map(AutoExpert::describe).toList(),
        new TreeMap<>(
            Map.of("lossUnit", scale.unit(), "guardInCharge", guard.inCharge() ? 1.0 : 0.0)),
        Stream.concat(forecasts.warnings().stream(), failures()).toList(),
        () -> forecasts.best(open));
  }

  /**
   * Counted on the paper's grids, with the copies that a round makes. A huge model holds about 70,
   * of which a round replaces 50.
   */
  @Override
  public int vectors() {
    return model.kind() == ModelKind.INFINITE_HORIZON && !WorkSchedule.isHuge(model)
        ? 66
        : model.kind() == ModelKind.LOOP_FREE ? 46 : 54;
  }

  private Stream<String> failures() {
    long failed =
        mirrors.failures()
            + experts.planners().stream().mapToLong(expert -> expert.planner.failures()).sum();
    return failed == 0
        ? Stream.empty()
        : Stream.of(
            failed
                + " steps or plans of its experts did not converge. Each time that expert kept its"
                + " last policy, which the guarantee does not cover.");
  }
}
