package dev.tack.evaluation;

import dev.tack.learn.partial.Estimator;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Mdp;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.stream.Stream;

/** Turns a history with gaps into whole costs. A gap takes its pair's or signal's recent mean. */
public final class GapFiller {
  /** The default memory of {@code fading-leader}. */
  private static final double SPAN = 16;

  private GapFiller() {}

  /** The rounds must be taken in order. */
  public static Stream<PlayedRound> filled(Mdp mdp, Stream<PlayedRound> rounds) {
    Estimator means = Estimator.ofMeans(mdp, SPAN, new StateStore());
    return rounds.map(
        played -> {
          Round round = new Round(played.round());
          SeenCosts seen = played.costs().seen(mdp);
          means.see(round, seen);
          return new PlayedRound(
              played.round(),
              new Costs.Losses(seen.filled(mdp, means.estimate(round))),
              played.facts());
        });
  }
}
