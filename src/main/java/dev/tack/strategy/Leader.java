package dev.tack.strategy;

import dev.tack.learner.Expert;
import dev.tack.mdp.Model;
import dev.tack.state.StateStore;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans on a fading mean of the losses: greedy, follow-the-leader and fading-leader. */
public final class Leader implements Strategy {
  private final Model model;
  private final double span;
  private final FadingMean mean;
  private final OutsideMean outside;
  private final Replanner planner;

  public Leader(Model model, double span, StateStore state) {
    this.model = model;
    this.span = span;
    mean = new FadingMean(span, state.slot("mean"));
    outside = new OutsideMean(model, span, state);
    planner = new Replanner(model, state);
  }

  @Override
  public void start(Round round) {
    planner.start(Replanner.firstOccupancy(model));
  }

  @Override
  public void decide(Round round, Foresight foresight) {}

  @Override
  public void learn(Round round, Loss loss) {
    mean.add((double) round.number(), loss.live());
    outside.add(loss);
    planner.plan(mean.get(), Integer.MAX_VALUE);
  }

  @Override
  public @Nullable Outlook outlook(Round round) {
    return round.since(2) ? planner.outlook(outside.get()) : null;
  }

  @Override
  public List<String> expertIds() {
    return List.of(FadingMean.plannerId(span));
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
  public double[] weights() {
    return new double[] {1};
  }

  @Override
  public Expert expert(int index) {
    return new Expert(mean.plannerName(), 1, null, null);
  }

  @Override
  public Map<String, Double> parameters() {
    return Double.isInfinite(span) ? Map.of() : Map.of("memory", span);
  }

  @Override
  public int vectors() {
    return 4;
  }
}
