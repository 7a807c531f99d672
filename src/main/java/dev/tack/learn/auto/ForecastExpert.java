package dev.tack.learn.auto;

import dev.tack.learn.forecast.ForecastMethod;
import dev.tack.learn.state.Slot;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.round.Report;
import dev.tack.round.Round;

/** Plans on a regression's forecast. It sleeps while that is no better than a plain mean. */
final class ForecastExpert extends PlanningExpert {

  /** The span of the forecaster's base mean. */
  private static final double ROUNDS = 16;

  private final Forecasts forecasts;
  private final ForecastMethod method;
  private final Slot live;
  private final Slot declared;
  private final Slot woken;
  private final Slot lookahead;

  ForecastExpert(String id, ForecastMethod method, Forecasts forecasts, Parts parts) {
    super(id, parts);
    this.forecasts = forecasts;
    this.method = method;
    live = state.slot("forecast");
    declared = state.slot("declared");
    woken = state.slot("woken");
    lookahead = state.slot("lookahead");
  }

  @Override
  public void prepare(Round round, KnownAhead ahead) {
    live.clear();
    declared.clear();
    if (forecasts.helps(method)) {
      Loss forecast = forecasts.of(method, round);
      live.set(forecast.live());
      declared.set(model.choosesOutside() ? forecast.declared() : new double[0]);
      woken.set(1);
      if (WorkSchedule.sweeps(model)) {
        plans.follow(
            planner, live.get(), lookahead.isEmpty() ? Lookahead.LEAST_STEPS : lookahead.scalar());
      } else {
        plans.solve(planner, live.get());
      }
    }
  }

  @Override
  public void learn(Round round, ScaledLoss loss, double weight) {
    if (awake() && round.age() == 0 && WorkSchedule.sweeps(model)) {
      lookahead.set(Lookahead.steps(live.get(), loss.given().live(), ROUNDS));
    }
  }

  @Override
  boolean awake() {
    return !live.isEmpty();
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
    return method == ForecastMethod.JOINT ? 0.25 : method == ForecastMethod.OWN ? 0.5 : 0.75;
  }

  @Override
  public Report.Member describe() {
    return new Report.Member(
        id(),
        "plan on a forecast from " + method.words(),
        "Forecasts the round from recent rounds, the season and the features, by "
            + method.words()
            + ".",
        !woken.isEmpty());
  }
}
