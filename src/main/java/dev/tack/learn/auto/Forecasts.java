package dev.tack.learn.auto;

import dev.tack.learn.forecast.ForecastMethod;
import dev.tack.learn.forecast.Forecaster;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.numeric.Vectors;
import dev.tack.round.Forecast;
import dev.tack.round.Round;
import java.util.List;
import java.util.Optional;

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
    double[] values = Vectors.transposed(signals ? loss.signals() : loss.declared(), series);
    forecaster.learn(round, values, new SeriesShape(series, values.length / series), signals);
  }

  boolean helps(ForecastMethod method) {
    return forecaster.helps(method);
  }

  /** A method's forecast, as a loss that has a best policy. */
  Loss of(ForecastMethod method, Round round) {
    double[] values =
        Vectors.transposed(forecaster.forecast(method, round), forecaster.shape().steps());
    Loss loss =
        forecaster.ofSignals() ? Loss.ofSignals(model, values) : Loss.ofWhole(model, values);
    return loss.bounded(model);
  }

  /** That of the method that has lately erred least; empty before the first loss. */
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
