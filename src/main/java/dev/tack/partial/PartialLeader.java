package dev.tack.partial;

import dev.tack.learner.Expert;
import dev.tack.mdp.Model;
import dev.tack.state.StateStore;
import dev.tack.strategy.FadingMean;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.PartialStrategy;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Greedy, follow-the-leader and fading-leader under partial feedback. They never explore. */
public final class PartialLeader implements PartialStrategy {
  private final Model model;
  private final double span;
  private final Estimator means;
  private final GuessPlanner planner;

  public PartialLeader(Model model, double span, StateStore state) {
    this.model = model;
    this.span = span;
    means = Estimator.ofMeans(model.mdp(), span, state.scope("means"));
    planner = new GuessPlanner(model, state);
  }

  @Override
  public void start(Round round) {
    planner.start();
  }

  @Override
  public void decide(Round round, Foresight foresight) {
    planner.decide(
        round, Loss.of(model, estimate(round)), foresight.conditions(), Double.POSITIVE_INFINITY);
  }

  @Override
  public void observe(Round round, Seen seen) {
    means.see(round, seen);
  }

  @Override
  public double[] estimate(Round round) {
    return means.estimate(round);
  }

  @Override
  public double[] occupancy() {
    return planner.occupancy();
  }

  @Override
  public double[] policy() {
    return planner.policy();
  }

  @Override
  public @Nullable Outlook outlook(Round round) {
    return planner.outlook();
  }

  @Override
  public List<String> expertIds() {
    return List.of(FadingMean.plannerId(span));
  }

  @Override
  public double[] weights() {
    return new double[] {1};
  }

  @Override
  public Expert expert(int index) {
    return new Expert("plan on each pair's own mean", 1, null, null);
  }

  @Override
  public String explain(int index) {
    return "Expects each action to cost what it did when it was seen. It never explores.";
  }

  @Override
  public Map<String, Double> parameters() {
    return Double.isInfinite(span) ? Map.of() : Map.of("memory", span);
  }

  @Override
  public int vectors() {
    return 12;
  }
}
