package dev.tack.learn.auto;

import dev.tack.learn.forecast.ForecastMethod;
import dev.tack.learn.forecast.Forecaster;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.forecast.SharedLevel;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.Pricing;
import dev.tack.numeric.Vectors;
import dev.tack.round.Forecast;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Puts a {@link Forecaster} to work on an MDP: on its signals where a round has them, else on its
 * losses. A round has its values step by step, and the forecaster series by series.
 */
final class Forecasts {
  private final Model model;
  private final Mdp mdp;
  private final int features;
  private final Forecaster forecaster;

  Forecasts(Model model, int features, int period, StateStore state) {
    this.model = model;
    mdp = model.mdp();
    forecaster = new Forecaster(features, period, state);
    this.features = features;
  }

  void prepare(Round round, KnownAhead ahead) {
    forecaster.prepare(
        round, Vectors.transposed(ahead.features(), ahead.features().length == 0 ? 1 : features));
  }

  void learn(Round round, Loss loss) {

    boolean signals = loss.signals().length > 0;
    int series = signals ? mdp.pricing().signals().size() : mdp.pairs();
    double[] values = signals ? loss.signals() : loss.declared();
    int steps = values.length / series;
    boolean alike = series > 1 && (!signals || signalsAreRoads());
    forecaster.learn(
        round,
        alike ? SharedLevel.split(values, series) : Vectors.transposed(values, series),
        new SeriesShape(alike ? series + 1 : series, steps),
        signals,
        alike && !model.shiftInvariant() ? values.length + steps : values.length);
  }

  /**
   * Whether the signals are costs of one kind, of which each pair pays for one. Others may be in
   * different units.
   */
  private boolean signalsAreRoads() {
    Pricing pricing = mdp.pricing();
    return Arrays.stream(pricing.amount()).allMatch(amount -> amount > 0)
        && IntStream.range(0, mdp.pairs())
            .allMatch(j -> pricing.firstTerm()[j + 1] - pricing.firstTerm()[j] <= 1);
  }

  boolean helps(ForecastMethod method) {
    return forecaster.helps(method);
  }

  /** A method's forecast, as a loss that has a best policy. */
  Loss of(ForecastMethod method, Round round) {
    SeriesShape shape = forecaster.shape();
    double[] forecast = forecaster.forecast(method, round);
    boolean split =
        shape.series() > (forecaster.ofSignals() ? mdp.pricing().signals().size() : mdp.pairs());
    double[] values =
        split
            ? SharedLevel.join(forecast, shape.steps())
            : Vectors.transposed(forecast, shape.steps());
    Loss loss =
        forecaster.ofSignals() ? Loss.ofSignals(model, values) : Loss.ofWhole(model, values);
    return loss.bounded(model);
  }

  /** The forecast of the method that has lately erred least; empty before the first loss. */
  Optional<Forecast> best(Round round) {
    if (!forecaster.hasPast()) {
      return Optional.empty();
    }
    ForecastMethod best = forecaster.best();
    Loss loss = of(best, round);
    return Optional.of(
        new Forecast(loss.declared(), loss.signals(), best.words(), forecaster.period()));
  }

  List<String> warnings() {
    return forecaster.lacksRoomForSeason()
        ? List.of(
            "A season of "
                + forecaster.period()
                + " rounds is too large to keep for so many costs, so the forecasts do without it."
                + " Fewer signals in place of the losses would fit.")
        : List.of();
  }
}
