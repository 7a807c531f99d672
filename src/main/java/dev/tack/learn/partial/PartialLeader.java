package dev.tack.learn.partial;

import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.PartialStrategy;
import dev.tack.learn.strategy.PlanningStrategy;
import dev.tack.mdp.Model;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.List;

/** Greedy, follow-the-leader and fading-leader under partial feedback. They never explore. */
public final class PartialLeader extends PlanningStrategy implements PartialStrategy {
  private final double span;
  private final Estimator means;

  public PartialLeader(Model model, double span, StateStore state) {
    super(model, state);
    this.span = span;
    means = Estimator.ofMeans(model.mdp(), span, state.scope("means"));
  }

  @Override
  public void decide(Round round, KnownAhead ahead) {
    planOn(Loss.of(model, estimate(round)), round, ahead.conditions(), Double.POSITIVE_INFINITY);
  }

  @Override
  public void observe(Round round, SeenCosts seen) {
    means.see(round, seen);
  }

  @Override
  public double[] estimate(Round round) {
    return means.estimate(round);
  }

  @Override
  public int vectors() {
    return 12;
  }

  @Override
  public Report report(Round open) {
    Report.Member own =
        new Report.Member(
            FadingMean.plannerId(span),
            "plan on each pair's own mean",
            "Expects each action to cost what it did when it was seen. It never explores.",
            true);
    return new Report(() -> List.of(own), memory(span));
  }
}
