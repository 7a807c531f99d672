package dev.tack.evaluation;

import dev.tack.engine.Costs;
import dev.tack.mdp.Mdp;
import dev.tack.partial.Estimator;
import dev.tack.state.StateStore;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;

/**
 * Turns a history with gaps, round after round, into whole costs. A gap takes its pair's or
 * signal's recent mean.
 */
public final class GapFiller {
  private static final double SPAN = 16;

  private final Mdp mdp;
  private final Estimator means;

  public GapFiller(Mdp mdp) {
    this.mdp = mdp;
    means = Estimator.ofMeans(mdp, SPAN, new StateStore());
  }

  public Costs fill(long round, Costs costs) {
    Round now = new Round(round, Round.THIS_RELEASE);
    Seen seen = costs.seen(mdp);
    means.see(now, seen);
    return Costs.losses(seen.filled(mdp, means.estimate(now)));
  }
}
