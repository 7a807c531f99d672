package dev.tack.partial;

import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Proposal;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;

/**
 * Plans on what each pair is expected to cost, less its doubt, and so tries what may have become
 * cheap.
 */
final class Explorer {
  /**
   * In an SSP a guess keeps this share of its mean and of its doubt, so that no detour looks free.
   */
  private static final double LEAST_SHARE = 0.25;

  /** In an SSP a plan of more typical episodes than this must be worth it with the doubt added. */
  private static final double LONG_EPISODE = 3;

  private static final double HINT_KEPT = 0.98;

  final GuessPlanner planner;
  final Estimator estimator;

  private final Model model;
  private final Slot hint;

  /** By how much hints have lately been further from what was seen than the estimates. */
  private final Slot hintExcess;

  Explorer(Model model, StateStore state) {
    this.model = model;
    planner = new GuessPlanner(model, state);
    estimator = new Estimator(model.mdp(), FilteredCells::new, state.scope("filters"));
    hint = state.ofRound().slot("hint");
    hintExcess = state.slot("hintExcess");
  }

  void decide(Round round, Foresight foresight) {
    Loss given = foresight.hint();
    hint.set(given == null ? new double[0] : given.declared());
    Loss trusted = hintExcess.scalar() <= 0 ? given : null;
    Loss guess = trusted != null ? trusted : Loss.of(model, optimistic(round));
    planner.decide(round, guess, foresight.conditions(), Proposal.LONGEST_EPISODE);
    if (model.kind() == ModelKind.SSP
        && trusted == null
        && Vectors.sum(planner.occupancy()) > LONG_EPISODE * model.typicalEpisode()) {
      Belief belief = estimator.belief(round);
      planner.decide(
          round,
          Loss.of(model, Vectors.plusRepeated(belief.mean(), belief.doubt())),
          foresight.conditions(),
          Proposal.LONGEST_EPISODE);
    }
  }

  /** Another learner decides the open round. */
  void rest() {
    hint.clear();
  }

  double[] optimistic(Round round) {
    Belief belief = estimator.belief(round);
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

  void observe(Round round, Seen seen) {
    if (!hint.isEmpty()) {
      Mdp mdp = model.mdp();
      double[] own = Loss.of(model, estimator.estimate(round)).declared();
      double[] truth = mdp.pricing().withEndLoss(mdp, seen.losses(mdp));
      double excess = HINT_KEPT * hintExcess.scalar();
      for (int j = 0; j < truth.length; j++) {
        excess +=
            Double.isNaN(truth[j])
                ? 0
                : Math.abs(truth[j] - hint.get()[j % hint.get().length])
                    - Math.abs(truth[j] - own[j % own.length]);
      }
      hintExcess.set(excess);
    }
    estimator.see(round, seen);
  }
}
