package dev.tack.learn.auto;

import dev.tack.learn.meta.HintTrust;
import dev.tack.learn.state.Slot;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.round.Report;
import dev.tack.round.Round;

/** Takes the client's hint at its word. It sleeps in rounds without one. */
class HintExpert extends PlanningExpert {

  private final LossScale scale;

  /** The open round's hint in units; empty without one. */
  final Slot hint;

  /** How many closed rounds had a hint. */
  final Slot count;

  private final Slot declared;

  HintExpert(String id, Parts parts) {
    super(id, parts);
    scale = parts.scale();
    hint = state.ofRound().slot("hint");
    count = state.slot("count");
    declared = state.slot("declared");
  }

  @Override
  double[] forecast() {
    return hint.get();
  }

  @Override
  public void prepare(Round round, KnownAhead ahead) {
    Loss given = ahead.hint();
    if (given == null) {
      hint.clear();
      declared.clear();
    } else {
      hint.set(scale.hint(given));
      declared.set(given.declared());
      // A certain hint promises the best policy, so a plan that fails is an error.
      if (ahead.certain() && id().equals(HintTrust.HINT)) {
        planner.plan(forecast(), Integer.MAX_VALUE);
      } else {
        plans.solve(planner, forecast());
      }
    }
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    if (awake()) {
      count.set(count.scalar() + 1);
    }
  }

  @Override
  boolean awake() {
    return !hint.isEmpty();
  }

  @Override
  double[] declaredForecast() {
    return declared.get();
  }

  @Override
  public double rank() {
    return 0;
  }

  @Override
  public Report.Member describe() {
    return new Report.Member(
        id(),
        "plan on the hint",
        "Takes your forecast at its word.",
        awake() || count.scalar() > 0);
  }
}
