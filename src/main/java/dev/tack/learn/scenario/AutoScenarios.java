package dev.tack.learn.scenario;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.PlayerView;
import dev.tack.learn.forecast.Forecaster;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.meta.HintTrust;
import dev.tack.learn.record.RoundRecord;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import dev.tack.round.Forecast;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The experts of {@code auto}: recent rounds, those of the same phase, and the forecast or the hint
 * plus their own past errors.
 */
public final class AutoScenarios implements ScenarioSource {
  /** Without a season that was given or found, rounds are tried as days of a week. */
  private static final int WEEK = 7;

  /** An expert takes the round and the most scenarios, and gives its own or null. */
  private record Expert(
      String id,
      String name,
      String explanation,
      IntSupplier period,
      BiFunction<Round, Integer, @Nullable Scenarios> scenarios) {}

  private final SeriesShape shape;
  private final int features;
  private final PastRounds past;

  /**
   * One forecast uses the features. If there are any, a second does without, as they may be noise.
   */
  private final List<SignalForecast> forecasts;

  private final Slot hinted;
  private final HintAccuracy accuracy;
  private final List<Expert> experts;

  /** A period of 0 is looked for. */
  public AutoScenarios(SeriesShape shape, int features, int period, StateStore state) {
    this.shape = shape;
    this.features = features;
    past = new PastRounds(new RoundRecord(shape.series(), state.scope("past")));
    forecasts =
        IntStream.of(features, 0)
            .distinct()
            .mapToObj(
                used ->
                    new SignalForecast(shape, used, period, past, state.scope("forecast" + used)))
            .toList();
    SignalForecast forecast = forecasts.get(0);
    hinted = state.ofRound().slot("hint");
    accuracy = new HintAccuracy(shape.series(), state.scope("accuracy"));
    IntSupplier season = () -> forecast.period() > 1 ? forecast.period() : WEEK;
    IntSupplier found = () -> Math.max(1, forecast.period());
    experts =
        List.of(
            recent(32),
            recent(8),
            recent(1),
            recent(RoundRecord.ROUNDS),
            new Expert(
                "phase",
                "plan on the rounds of the same phase",
                "Expects one of the rounds that lie whole seasons back, such as the same"
                    + " weekday's.",
                season,
                (round, most) -> past.recent(12, round, season.getAsInt(), most)),
            new Expert(
                "forecast",
                "plan on a forecast and its errors",
                "Expects its forecast from recent rounds, the season and the features, give or take"
                    + " one of its past errors.",
                found,
                (round, most) -> forecast.scenarios(most)),
            new Expert(
                "plain-forecast",
                "plan on a forecast without the features",
                "Expects its forecast from recent rounds and the season alone, give or take one of"
                    + " its past errors.",
                found,
                (round, most) -> features == 0 ? null : forecasts.get(1).scenarios(most)),
            new Expert(
                HintTrust.HINT,
                "plan on the hint and its errors",
                "Expects your forecast, give or take one of its past errors.",
                found,
                (round, most) ->
                    hinted.isEmpty() ? null : past.aroundHint(hinted.get(), 64, most)));
  }

  private Expert recent(int window) {
    String rounds = window == 1 ? "round" : window + " rounds";
    return new Expert(
        "recent/" + window,
        "plan on the last " + rounds,
        "Expects " + (window == 1 ? "" : "one of ") + "the last " + rounds + " to repeat.",
        () -> 1,
        (round, most) -> past.recent(window, round, 1, most));
  }

  @Override
  public List<Report.Member> experts() {
    return experts.stream()
        .map(one -> new Report.Member(one.id, one.name, one.explanation, true))
        .toList();
  }

  @Override
  public List<@Nullable Scenarios> scenarios(Round round, double[] hint, double[] known, int most) {
    forecasts.forEach(one -> one.prepare(round, known));
    double[] expected = forecasts.get(0).expected();
    hinted.set(
        hint.length == 0
            ? hint
            : Vectors.withoutGaps(hint, expected.length == 0 ? new double[1] : expected));
    accuracy.give(hint, expected);
    List<@Nullable Scenarios> all = new ArrayList<>();
    experts.forEach(expert -> all.add(expert.scenarios.apply(round, most)));
    if (hint.length > 0 && trustsHint()) {
      Collections.fill(all, all.get(all.size() - 1));
    }
    all.set(0, requireNonNullElse(all.get(0), Scenarios.of(new double[shape.size()])));
    return all;
  }

  @Override
  public int period(int expert) {
    return experts.get(expert).period.getAsInt();
  }

  @Override
  public boolean trustsHint() {
    return accuracy.isFarBetter();
  }

  @Override
  public void learn(Round round, double[] signals) {
    accuracy.judge(signals);
    int place = past.record().add(round, signals, hinted.get());
    forecasts.forEach(one -> one.learn(round, signals, place));
  }

  @Override
  public Optional<Forecast> forecast() {
    return forecasts.get(0).shown();
  }

  @Override
  public PlayerView.Memory memory() {
    long forecasting =
        forecasts.size() * Forecaster.bytes(0, shape.series(), shape.steps(), features);
    return new PlayerView.Memory(
        forecasting + 80L * shape.size(),
        forecasts.size() * Forecaster.MOST_SEASON_BYTES
            + 32L * RoundRecord.ROUNDS * (shape.size() + 1),
        forecasting / 4 + 16L * shape.size());
  }
}
