package dev.tack.learner;

import dev.tack.mdp.Model;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans on a fading mean of the losses: greedy, follow-the-leader and fading-leader. */
final class Leader implements Strategy {
  private final Model model;
  private final double span;
  private final FadingMean mean;
  private final Replanner planner;

  Leader(Model model, double span, Memory memory) {
    this.model = model;
    this.span = span;
    mean = new FadingMean(span, memory);
    planner = new Replanner(model, memory);
  }

  @Override
  public void start() {
    planner.start(Replanner.firstOccupancy(model));
  }

  @Override
  public void propose(long round, double @Nullable [] hint) {}

  @Override
  public void learn(long round, double[] loss) {
    mean.add((double) round, loss);
    planner.plan(mean.get(), Integer.MAX_VALUE);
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
