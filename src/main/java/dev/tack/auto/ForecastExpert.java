package dev.tack.auto;

import dev.tack.forecast.Method;
import dev.tack.state.Slot;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Round;

/** Plans on a regression's forecast. It sleeps while that is no better than a plain mean. */
final class ForecastExpert extends PlanningExpert {
  /** A forecast corrects the mean of about this many rounds. */
  private static final double ROUNDS = 16;

  private final Forecasts forecasts;
  private final Method method;
  private final Slot live;
  private final Slot declared;
  private final Slot woken;
  private final Slot lookahead;

  ForecastExpert(String id, Method method, Forecasts forecasts, Parts parts) {
    super(id, parts);
    this.forecasts = forecasts;
    this.method = method;
    live = state.slot("forecast");
    declared = state.slot("declared");
    woken = state.slot("woken");
    lookahead = state.slot("lookahead");
  }

  @Override
  public int since() {
    return 2;
  }

  @Override
  public void prepare(Round round, Foresight foresight) {
    live.clear();
    declared.clear();
    if (forecasts.helps(method)) {
      Loss forecast = forecasts.of(method, round);
      live.set(forecast.live());
      declared.set(model.choosesOutside() ? forecast.declared() : new double[0]);
      woken.set(1);
      if (Pace.sweeps(model, round)) {
        plans.follow(
            planner, live.get(), lookahead.isEmpty() ? Lookahead.LEAST_STEPS : lookahead.scalar());
      } else {
        plans.solve(planner, live.get());
      }
    }
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    if (awake() && round.age() == 0 && Pace.sweeps(model, round)) {
      lookahead.set(Lookahead.steps(live.get(), loss.given().live(), ROUNDS));
    }
  }

  @Override
  String name() {
    return "plan on a forecast from " + method.words();
  }

  @Override
  public String explain() {
    return "Forecasts the round from recent rounds, the season and the features, by "
        + method.words()
        + ".";
  }

  @Override
  boolean awake() {
    return !live.isEmpty();
  }

  @Override
  public boolean joined() {
    return !woken.isEmpty();
  }

  @Override
  double[] forecast() {
    return live.get();
  }

  @Override
  double[] declaredForecast() {
    return declared.get();
  }

  @Override
  public double rank() {
    return method == Method.JOINT ? 0.25 : method == Method.OWN ? 0.5 : 0.75;
  }
}
