package dev.tack.auto;

import dev.tack.learner.Expert;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.state.StateStore;
import dev.tack.strategy.Forecast;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.FullStrategy;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Round;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The default learner. Each round every expert proposes a policy, and it plays their mixture, with
 * weights that follow whichever expert has lately done best, unless rare, large losses have taught
 * caution. A guard hands play to the mirror-descent learners alone while that mixture is too far
 * behind theirs.
 */
public final class Auto implements FullStrategy {
  private final Model model;
  private final LossScale scale;
  private final PlanSchedule plans;
  private final MirrorLearners mirrors;
  private final Forecasts forecasts;
  private final Roster experts;
  private final ExpertWeights weights;
  private final Guard guard;
  private final Caution caution;
  private final Mixture mixture;

  public Auto(Polytope polytope, Settings settings, StateStore state) {
    model = polytope.model();
    scale = new LossScale(model, state.scope("scale"));
    plans = new PlanSchedule(model);
    mirrors = new MirrorLearners(polytope, state);
    forecasts = new Forecasts(model, settings, state.scope("forecaster"));
    experts = new Roster(new PlanningExpert.Parts(model, scale, plans, state), mirrors, forecasts);
    weights = new ExpertWeights(model, experts.ids(), state.scope("weights"));
    guard = new Guard(mirrors, experts, state.scope("guard"));
    caution = new Caution(experts, state.scope("caution"));
    mixture = new Mixture(model, experts, state);
  }

  @Override
  public void start(Round round) {
    mirrors.start();
    experts.start(round);
    guard.newPhase(round.number());
  }

  @Override
  public void decide(Round round, Foresight foresight) {
    plans.forget();
    forecasts.prepare(round, foresight);
    experts.in(round).forEach(expert -> expert.prepare(round, foresight));
    plans.makeDue();
    List<@Nullable Proposal> proposals = experts.propose(round, foresight.conditions());
    Trajectory.Origin origin = mixture.origin(round, foresight);
    double[][] flows = mixture.follow(proposals, origin);
    double[] recent = weights.decide(experts.handicaps(flows, scale.stake()), flows, origin);
    double[] trusted = caution.decide(recent, flows);
    double[] chosen = guard.inCharge() ? guard.weights() : trusted;
    mixture.play(chosen, proposals, round, !guard.inCharge(), foresight.conditions(), origin);
  }

  @Override
  public void played() {
    mixture.advance();
    weights.advance();
  }

  @Override
  public void learn(Round round, Loss given) {
    plans.forget();
    ScaledLoss loss = scale.adapt(round, given);
    double[] losses = mixture.scoreExperts(loss.proportional());
    double lost = mixture.scoreOwn(loss.proportional());
    scale.noteStake(round, loss, lost);
    if (loss.rescaling() != 1) {
      weights.rescale(loss.rescaling());
      guard.newPhase(round.place());
    }
    // Without a hint, all experts play round 1 blind, and whoever wins it was merely lucky.
    if (round.number() > 1 || experts.hinted()) {
      weights.learn(loss.proportional(), losses, mixture.targets(round, loss.proportional()));
    }
    caution.learn(loss, losses);

    forecasts.learn(round, given);
    experts.in(round).forEach(expert -> expert.learn(round, loss, mixture.weightOf(expert)));
    if (Pace.block(model, round) > 1) {
      plans.alongside(() -> mirrors.learn(round, loss));
    } else {
      mirrors.learn(round, loss);
    }
    plans.makeDue();
    guard.learn(round.place(), losses, lost, scale.peak());
  }

  @Override
  public @Nullable Forecast forecast(Round round) {
    return forecasts.best(round);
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
  public @Nullable Outlook outlook(Round round) {
    return round.since(2) ? mixture.leadingPlanner().outlook() : null;
  }

  @Override
  public List<String> expertIds() {
    return experts.ids();
  }

  @Override
  public double[] weights() {
    return mixture.weights();
  }

  @Override
  public Expert expert(int index) {
    return expert(index, weights()[index]);
  }

  public Expert expert(int index, double weight) {
    return experts.all().get(index).describe(weight);
  }

  @Override
  public String explain(int index) {
    return experts.all().get(index).explain();
  }

  @Override
  public List<String> warnings() {
    return forecasts.warnings();
  }

  @Override
  public boolean joined(int index) {
    return experts.all().get(index).joined();
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(
        Map.of("lossUnit", scale.unit(), "guardInCharge", guard.inCharge() ? 1.0 : 0.0));
  }

  @Override
  public int vectors() {
    return mixture.vectors();
  }
}
