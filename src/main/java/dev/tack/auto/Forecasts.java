package dev.tack.auto;

import static java.util.Objects.requireNonNullElse;

import dev.tack.forecast.Forecaster;
import dev.tack.forecast.Method;
import dev.tack.forecast.Shape;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.state.StateStore;
import dev.tack.strategy.Forecast;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Round;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link Forecaster} to work on an MDP: on its signals where a round has them, else on its
 * losses.
 */
final class Forecasts {
  private final Model model;
  private final Mdp mdp;
  private final Forecaster forecaster;

  Forecasts(Model model, Settings settings, StateStore state) {
    this.model = model;
    mdp = model.mdp();
    forecaster =
        new Forecaster(settings.features().size(), requireNonNullElse(settings.period(), 0), state);
  }

  void prepare(Round round, Foresight foresight) {
    if (round.since(2)) {
      forecaster.prepare(round, foresight.features());
    }
  }

  void learn(Round round, Loss loss) {
    if (!round.since(2)) {
      return;
    }
    boolean signals = loss.signals().length > 0;
    int series = signals ? mdp.pricing().signals().size() : mdp.pairs();
    double[] values = signals ? loss.signals() : transposed(loss.declared(), series);
    forecaster.learn(round, values, new Shape(series, values.length / series), signals);
  }

  /**
   * A table of rows so long, column by column. Losses go step by step, and a series has its steps
   * together.
   */
  private static double[] transposed(double[] table, int width) {
    int height = table.length / width;
    if (height == 1 || width == 1) {
      return table;
    }
    double[] turned = new double[table.length];
    Arrays.setAll(turned, i -> table[i % height * width + i / height]);
    return turned;
  }

  boolean helps(Method method) {
    return forecaster.helps(method);
  }

  /** A method's forecast, as a loss that has a best policy. */
  Loss of(Method method, Round round) {
    double[] values = forecaster.forecast(method, round);
    Loss loss =
        forecaster.ofSignals()
            ? Loss.ofSignals(model, values)
            : Loss.ofWhole(model, transposed(values, forecaster.shape().steps()));
    return loss.bounded(model);
  }

  /** That of the method that has lately erred least; null before the first loss. */
  @Nullable Forecast best(Round round) {
    if (!forecaster.hasPast()) {
      return null;
    }
    Method best = forecaster.best();
    return new Forecast(of(best, round), best.words(), forecaster.period());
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
