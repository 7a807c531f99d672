package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.learn.strategy.OutsideMean;
import dev.tack.round.Report;
import dev.tack.round.Round;

/**
 * Plans on the mean of all losses as they came. The other experts learn from a wild loss as if it
 * were an ordinary one, and soon forget it. This one wakes at the first, and never does.
 */
final class AccidentExpert extends PlanningExpert {

  /** A loss is wild if it is this many units. That is more than the unit can grow in a round. */
  private static final double WILD = 4;

  private final FadingMean mean;
  private final OutsideMean outside;
  private final Slot count;
  private final Slot woken;

  AccidentExpert(Parts parts) {
    super("mean/unclipped", parts);
    mean = new FadingMean(Double.POSITIVE_INFINITY, state.slot("mean"));
    outside = new OutsideMean(model, Double.POSITIVE_INFINITY, state);
    count = state.slot("count");
    woken = state.slot("woken");
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    count.set(count.scalar() + 1);
    mean.add(count.scalar(), loss.given().live());
    outside.add(round, loss.given());
    if (loss.size() > WILD * loss.unit()) {
      woken.set(1);
      plans.solve(planner, mean.get());
    } else if (awake()) {
      plans.renew(planner, mean.get(), Double.POSITIVE_INFINITY, 6, round, weight);
    }
  }

  @Override
  boolean awake() {
    return !woken.isEmpty();
  }

  @Override
  double[] forecast() {
    return mean.get();
  }

  @Override
  double[] declaredForecast() {
    return outside.get();
  }

  @Override
  public double rank() {
    return 6.25;
  }

  @Override
  public Report.Member describe() {
    return new Report.Member(
        id(),
        "plan on all losses, accidents in full",
        "Expects the average of all rounds, with rare, large losses at their full size.",
        awake());
  }
}
