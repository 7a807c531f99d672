package dev.tack.learn.scenario;

import dev.tack.learn.forecast.Forecaster;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import dev.tack.round.Forecast;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One forecaster of the signals, with what it has said of the open round and of past ones. */
final class SignalForecast {
  /** A forecast is wild in its first rounds, which would spoil its expert's score for long. */
  private static final int FIRST = 8;

  private final SeriesShape shape;
  private final int features;
  private final PastRounds past;
  private final Forecaster forecaster;
  private final Slot open;
  private final Slot earlier;

  /** With no features it ignores those that a round has. A period of 0 is looked for. */
  SignalForecast(SeriesShape shape, int features, int period, PastRounds past, StateStore state) {
    this.shape = shape;
    this.features = features;
    this.past = past;
    forecaster = new Forecaster(features, period, state.scope("forecaster"));
    open = state.ofRound().slot("open");
    earlier = state.slot("earlier");
  }

  void prepare(Round round, double[] known) {
    forecaster.prepare(
        round,
        features == 0 || known.length == 0 ? new double[0] : Vectors.transposed(known, features));
    open.set(
        forecaster.hasPast()
            ? past.plausible(
                Vectors.transposed(forecaster.forecast(forecaster.best(), round), shape.steps()))
            : new double[0]);
  }

  /** The open round's signals; empty before any have come. */
  double[] expected() {
    return open.get();
  }

  /** The forecast plus each of its recent errors; null while there are too few. */
  @Nullable Scenarios scenarios(int most) {
    return open.isEmpty() ? null : past.around(open.get(), earlier::row, 128, FIRST, most);
  }

  /** Takes a round, and the place that the record has given it. */
  void learn(Round round, double[] signals, int place) {
    earlier.setRow(place, round.number() > FIRST ? open.get() : new double[0]);
    forecaster.learn(round, Vectors.transposed(signals, shape.series()), shape, true);
  }

  int period() {
    return forecaster.period();
  }

  Optional<Forecast> shown() {
    return open.isEmpty()
        ? Optional.empty()
        : Optional.of(new Forecast(new double[0], open.get(), forecaster.best().words(), period()));
  }
}
