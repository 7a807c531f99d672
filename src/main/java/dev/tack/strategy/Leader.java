package dev.tack.strategy;

import dev.tack.learner.Expert;
import dev.tack.mdp.Model;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans on a fading mean of the losses: greedy, follow-the-leader and fading-leader. */
public final class Leader implements FullStrategy {
  private final Model model;
  private final double span;
  private final FadingMean mean;
  private final OutsideMean outside;
  private final Replanner planner;

  /** What it plays in a round with conditions; else empty. */
  private final Slot occupancy;

  private final Slot policy;

  public Leader(Model model, double span, StateStore state) {
    this.model = model;
    this.span = span;
    mean = new FadingMean(span, state.slot("mean"));
    outside = new OutsideMean(model, span, state);
    planner = new Replanner(model, state);
    occupancy = state.slot("played/occupancy");
    policy = state.slot("played/policy");
  }

  @Override
  public void start(Round round) {
    planner.start(Replanner.firstOccupancy(model));
  }

  @Override
  public void decide(Round round, Foresight foresight) {
    occupancy.clear();
    policy.clear();
    if (!foresight.conditions().areUsual()) {
      Proposal proposal = planner.propose(foresight.conditions(), mean::get);
      occupancy.set(proposal.occupancy());
      policy.set(proposal.policy().get());
    }
  }

  @Override
  public void learn(Round round, Loss loss) {
    mean.add((double) round.place(), loss.live(), round);
    outside.add(round, loss);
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
    return occupancy.isEmpty() ? planner.occupancy() : occupancy.get();
  }

  @Override
  public double[] policy() {
    return policy.isEmpty() ? planner.policy() : policy.get();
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
  public String explain(int index) {
    return mean.explainPlanner();
  }

  @Override
  public Map<String, Double> parameters() {
    return Double.isInfinite(span) ? Map.of() : Map.of("memory", span);
  }

  @Override
  public int vectors() {
    return 6;
  }
}
