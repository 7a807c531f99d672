package dev.tack.auto;

import dev.tack.state.Slot;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Round;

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
  public void prepare(Round round, Foresight foresight) {
    Loss given = foresight.hint();
    if (given == null) {
      hint.clear();
      declared.clear();
    } else {
      hint.set(scale.hint(given));
      declared.set(given.declared());
      plans.solve(planner, forecast());
    }
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    if (awake()) {
      count.set(count.scalar() + 1);
    }
  }

  @Override
  String name() {
    return "plan on the hint";
  }

  @Override
  public String explain() {
    return "Takes your forecast at its word.";
  }

  @Override
  boolean awake() {
    return !hint.isEmpty();
  }

  @Override
  public boolean joined() {
    return awake() || count.scalar() > 0;
  }

  @Override
  double[] declaredForecast() {
    return declared.get();
  }

  @Override
  public double rank() {
    return 0;
  }
}
