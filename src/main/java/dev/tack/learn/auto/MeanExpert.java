package dev.tack.learn.auto;

import dev.tack.learn.strategy.FadingMean;
import dev.tack.learn.strategy.OutsideMean;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.Set;

/** Plans on a fading mean of the losses. */
final class MeanExpert extends PlanningExpert {
  /** These never plan by sweeps, which are slow to find a cheap region that is far away. */
  private static final Set<Double> FAR_SIGHTED_SPANS = Set.of(4.0, 64.0);

  private final double span;
  private final int order;
  private final FadingMean mean;
  private final OutsideMean outside;

  /** The order is its place among such experts, from the shortest memory on. */
  MeanExpert(double span, int order, Parts parts) {
    super(FadingMean.plannerId(span), parts);
    this.span = span;
    this.order = order;
    mean = new FadingMean(span, state.slot("mean"));
    outside = new OutsideMean(model, span, state);
  }

  /** In units. */
  @Override
  double[] forecast() {
    return mean.get();
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    if (loss.rescaling() != 1) {
      mean.rescale(loss.rescaling());
      planner.rescale(loss.rescaling());
    }
    double[] expected = mean.get();
    double[] given = span == 1 ? loss.proportional() : loss.clipped();
    mean.add((double) round.place(), given, round);
    outside.add(round, loss.given());
    if (WorkSchedule.sweeps(model) && !FAR_SIGHTED_SPANS.contains(span)) {
      double rounds = Math.min(span, (double) round.place());
      plans.follow(planner, mean.get(), Lookahead.steps(expected, given, rounds));
    } else {
      plans.renew(planner, mean.get(), span, order, round, weight);
    }
  }

  @Override
  boolean awake() {
    return true;
  }

  @Override
  double[] declaredForecast() {
    return outside.get();
  }

  @Override
  public double rank() {
    return 1 + order;
  }

  @Override
  public Report.Member describe() {
    return mean.describePlanner();
  }
}
