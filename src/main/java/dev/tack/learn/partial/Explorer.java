package dev.tack.learn.partial;

import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.PlanningStrategy;
import dev.tack.learn.strategy.Proposal;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Vectors;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.List;
import java.util.Map;

/**
 * Plans on what each pair is expected to cost, less its doubt, and so tries what may have become
 * cheap.
 */
final class Explorer extends PlanningStrategy {
  static final String ID = "explorer";

  /**
   * In an SSP a guess keeps this share of its mean and of its doubt, so that no detour looks free.
   * Set by trial.
   */
  private static final double LEAST_SHARE = 0.25;

  /**
   * In an SSP a plan of more typical episodes than this must be worth it with the doubt added. Set
   * by trial.
   */
  private static final double LONG_EPISODE = 3;

  final Estimator estimator;

  private final HintRecord hints;

  Explorer(Model model, StateStore state) {
    super(model, state);
    estimator = Estimator.ofFilters(model.mdp(), state.scope("filters"));
    hints = new HintRecord(state);
  }

  @Override
  public void decide(Round round, KnownAhead ahead) {
    Loss given = ahead.filled(model, () -> estimator.forecast(model, round)).hint();
    hints.give(given == null ? new double[0] : given.declared());
    if (given != null && (ahead.certain() || hints.areSound())) {
      planOn(
          given,
          round,
          ahead.conditions(),
          ahead.certain() ? Double.POSITIVE_INFINITY : Proposal.LONGEST_EPISODE);
      return;
    }
    Belief belief = estimator.belief(round);
    planOn(Loss.of(model, optimistic(belief)), round, ahead.conditions(), Proposal.LONGEST_EPISODE);
    if (model.kind() == ModelKind.SSP
        && Vectors.sum(occupancy()) > LONG_EPISODE * model.typicalEpisode()) {
      planOn(
          Loss.of(model, Vectors.plusRepeated(belief.mean(), belief.doubt())),
          round,
          ahead.conditions(),
          Proposal.LONGEST_EPISODE);
    }
  }

  @Override
  public int vectors() {
    return FilterBank.CELL + 8;
  }

  @Override
  public Report report(Round open) {
    Report.Member own =
        new Report.Member(
            ID,
            "plan on optimistic estimates",
            "Estimates each cost from what was seen, and tries what may have become cheap.",
            true);
    return new Report(() -> List.of(own), Map.of());
  }

  /** Another learner decides the open round. */
  void rest() {
    hints.give(new double[0]);
  }

  double[] optimistic(Belief belief) {
    double[] guess = new double[belief.mean().length];
    for (int j = 0; j < guess.length; j++) {
      double mean = belief.mean()[j];
      double doubt = belief.doubt()[j];
      guess[j] =
          model.kind() != ModelKind.SSP
              ? mean - doubt
              : mean < 0 ? mean : Math.max(mean - doubt, LEAST_SHARE * Math.max(mean, doubt));
    }
    return guess;
  }

  void observe(Round round, SeenCosts seen) {
    Mdp mdp = model.mdp();
    hints.judge(
        () -> mdp.pricing().withEndLoss(mdp, seen.losses(mdp)),
        () -> Loss.of(model, estimator.estimate(round)).declared());
    estimator.see(round, seen);
  }
}
