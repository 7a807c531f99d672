package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.learn.strategy.Proposal;
import dev.tack.learn.strategy.Replanner;
import dev.tack.mdp.Model;
import dev.tack.numeric.Lazy;
import dev.tack.round.Conditions;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.function.Supplier;

/**
 * Plays the mean of the plans that were best for each of the last rounds: the method of successive
 * averages (Sheffi, 1985). It spreads a load that makes its own costs, as a mirror-descent learner
 * does, but has no floor and no unit, so a penalty elsewhere does not disturb it.
 */
final class SpreadExpert implements AutoExpert {

  /** How many plans it averages. Set by trial. */
  private static final double SPAN = 64;

  private final Model model;
  private final Replanner greedy;
  private final Slot mean;
  private final Slot count;

  /** The mean with the newest plan in it. */
  private final Slot proposed;

  SpreadExpert(Model model, Replanner greedy, StateStore state) {
    this.model = model;
    this.greedy = greedy;
    mean = state.slot(id() + "/mean");
    count = state.slot(id() + "/count");
    proposed = state.slot(id() + "/proposed");
  }

  @Override
  public String id() {
    return "spread";
  }

  @Override
  public Proposal propose(Round round, Conditions conditions) {
    proposed.set(mean.get());
    new FadingMean(SPAN, proposed).add(count.scalar(), greedy.occupancy());
    double[] measure = proposed.get();
    Supplier<double[]> policy = () -> Proposal.policyOf(measure, greedy.policy(), model);
    return new Proposal(measure, new Lazy<>(policy)).under(conditions, model);
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    mean.set(proposed.get());
    count.set(count.scalar() + 1);
  }

  @Override
  public double rank() {
    return 6.5;
  }

  @Override
  public Report.Member describe() {
    return new Report.Member(
        id(),
        "spread over recent plans",
        "Spreads its choices over what was best in each of about the last 64 rounds.",
        true);
  }
}
