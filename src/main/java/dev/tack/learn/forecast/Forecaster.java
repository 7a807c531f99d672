package dev.tack.learn.forecast;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * Forecasts the next of a series of vectors, as a slow mean plus a regression on recent rounds, the
 * season and the features. It keeps each method's error, and so knows when a regression helps.
 */
public final class Forecaster {
  /** A season of more numbers than this is not kept. */
  private static final long LARGEST_SEASON = 1 << 20;

  public static final long MOST_SEASON_BYTES = Double.BYTES * LARGEST_SEASON;

  /** The rounds over which methods are compared. Set by trial. */
  private static final double ERROR_SPAN = 128;

  /** Errors count squared up to this many units, and linearly beyond, as in Huber's loss. */
  private static final double LARGEST_ERROR = 3;

  private static final int LEAST_ROUNDS = 6;

  /** A regression helps if its squared error is below this share of the best mean's. */
  private static final double HELPFUL = 0.96;

  /**
   * For so many rounds a spike may still be most of the past, which is then dropped. It is the span
   * of the base.
   */
  private static final int EARLY_ROUNDS = 16;

  private final int features;
  private final int givenPeriod;
  private final SeriesMemory past;
  private final SeriesMemory featurePast;
  private final CategoryEffects categories;
  private final PeriodFinder finder;
  private final Regressions regressions;

  /** The series, their steps, 1 for signals, and how often the form has changed. */
  private final Slot form;

  private final Slot errors;
  private final Slot scored;

  /** What was seen and said of the open round: see {@link Regressions#predict}. */
  private final Slot roundForm;

  private final Slot roundFeatures;
  private final Slot rows;
  private final Slot jointRow;
  private final Slot guesses;

  /** The sampled entries' bases, and then their units. */
  private final Slot yardsticks;

  /** A period of 0 is looked for. */
  public Forecaster(int features, int period, StateStore state) {
    this.features = features;
    givenPeriod = period;
    past = new SeriesMemory(128, state.scope("past"));
    featurePast = new SeriesMemory(512, state.scope("features"));
    categories = new CategoryEffects(state.scope("categories"));
    finder = new PeriodFinder(state.scope("period"));
    regressions = new Regressions(state.scope("regressions"));
    form = state.slot("form");
    errors = state.slot("errors");
    scored = state.slot("scored");
    StateStore round = state.scope("round").ofRound();
    roundForm = round.slot("form");
    roundFeatures = round.slot("features");
    rows = round.slot("rows");
    jointRow = round.slot("jointRow");
    guesses = round.slot("guesses");
    yardsticks = round.slot("yardsticks");
  }

  /** At most what it takes beside a season and one loss's means, on either pairs or signals. */
  public static long bytes(int pairs, int signals, int steps, int features) {
    return 32_768
        + 8
            * Math.max(
                Regressions.numbers(new SeriesShape(signals + 1, steps), features, true),
                Regressions.numbers(new SeriesShape(pairs + 1, 1), features, false));
  }

  public boolean hasPast() {
    return past.count() > 0;
  }

  public SeriesShape shape() {
    return new SeriesShape((int) form.get()[0], (int) form.get()[1]);
  }

  public boolean ofSignals() {
    return form.get()[2] > 0;
  }

  /** The period that was given or found; 0 if there is none. */
  public int period() {
    return givenPeriod > 0 ? givenPeriod : finder.period();
  }

  /** Whether there is a period, and its season is too large to keep. */
  public boolean lacksRoomForSeason() {
    return hasPast() && (long) period() * (shape().size() + featureShape().size()) > LARGEST_SEASON;
  }

  private int usedPeriod() {
    return lacksRoomForSeason() || period() == 1 ? 0 : period();
  }

  private SeriesShape featureShape() {
    return new SeriesShape(features, shape().steps());
  }

  private Regressions.Layout layout() {
    return Regressions.Layout.of(shape(), features, ofSignals());
  }

  private Regressors inputs(Round round) {
    double[] known =
        roundFeatures.isEmpty() ? roundFeatures.get() : featureShape().from(roundFeatures.get());
    return new Regressors(
        past,
        shape(),
        featurePast,
        featureShape(),
        known,
        categories,
        round.onCalendar(),
        usedPeriod());
  }

  /** Looks at the open round, given its features. Those may have gaps, or be missing. */
  public void prepare(Round round, double[] known) {
    roundFeatures.set(known);
    roundForm.set(form.get());
    if (!hasPast()) {
      return;
    }
    Regressions.Layout layout = layout();
    Regressors inputs = inputs(round);
    int[] sample = layout.sample(round.number());
    int width = layout.single().inputs();
    double[] table = new double[sample.length * width];
    double[] sticks = new double[2 * sample.length];
    for (int i = 0; i < sample.length; i++) {
      inputs.fill(sample[i], table, i * width);
      sticks[i] = past.base.get()[sample[i]];
      sticks[sample.length + i] = past.scale.get()[sample[i] / layout.shape().steps()];
    }
    rows.set(table);
    yardsticks.set(sticks);
    jointRow.set(layout.joint() == null ? new double[0] : inputs.joint());
    guesses.set(regressions.predict(layout, table, jointRow.get()));
  }

  /** Whether a regression is in use here, and has lately been clearly better than every mean. */
  public boolean helps(ForecastMethod method) {
    if (scored.scalar() < LEAST_ROUNDS || !fits(method)) {
      return false;
    }
    return error(method)
        < HELPFUL
            * Stream.of(
                    ForecastMethod.LAST,
                    ForecastMethod.RECENT,
                    ForecastMethod.BASE,
                    ForecastMethod.SLOW)
                .mapToDouble(this::error)
                .min()
                .orElseThrow();
  }

  private boolean fits(ForecastMethod method) {
    return method == ForecastMethod.JOINT
        ? layout().joint() != null
        : method != ForecastMethod.OWN || layout().own();
  }

  private double error(ForecastMethod method) {
    return errors.isEmpty() ? 0 : errors.get()[method.place(1)];
  }

  /** The method that has lately erred least. */
  public ForecastMethod best() {
    return Arrays.stream(ForecastMethod.values())
        .filter(this::fits)
        .min(Comparator.comparingDouble(this::error))
        .orElseThrow();
  }

  /** The open round's forecast. It needs a past, and {@link #prepare}. */
  public double[] forecast(ForecastMethod method, Round round) {
    SeriesShape shape = shape();
    double[] forecast =
        switch (method) {
          case LAST -> past.raw.get().clone();
          case RECENT -> past.recent.get().clone();
          case BASE -> past.base.get().clone();
          case SLOW -> past.slow.get().clone();
          default -> regressed(method, round);
        };
    // No regression on squashed values can foresee a penalty, so one is taken to last.
    for (int e = 0; e < forecast.length; e++) {
      double last = past.raw.get()[e];
      if (Math.abs(last - past.base.get()[e])
          > SpikeDamping.WILD * past.scale.get()[e / shape.steps()]) {
        forecast[e] = last;
      }
    }
    return forecast;
  }

  private double[] regressed(ForecastMethod method, Round round) {
    Regressions.Layout layout = layout();
    SeriesShape shape = layout.shape();
    double[] forecast = new double[shape.size()];
    if (layout.own() && Arrays.equals(roundForm.get(), form.get())) {
      System.arraycopy(guesses.get(), method.place(forecast.length), forecast, 0, forecast.length);
    } else {
      Regressors inputs = inputs(round);
      double[] row = new double[layout.single().inputs()];
      for (int e = 0; e < forecast.length; e++) {
        inputs.fill(e, row, 0);
        forecast[e] = regressions.shared(layout, row, 0);
      }
    }
    Arrays.setAll(
        forecast,
        e ->
            past.base.get()[e]
                + past.scale.get()[e / shape.steps()] * SpikeDamping.out(forecast[e]));
    return forecast;
  }

  /** Takes a round's values. If their form is not that of the earlier ones, it starts afresh. */
  public void learn(Round round, double[] values, SeriesShape shape, boolean signals) {
    learn(round, values, shape, signals, values.length);
  }

  /**
   * Takes a round's values, where only so many of the first values can change a decision. The
   * methods are judged on those.
   */
  public void learn(
      Round round, double[] values, SeriesShape shape, boolean signals, int decisive) {
    double[] known =
        roundFeatures.isEmpty()
            ? new double[0]
            : new SeriesShape(features, shape.steps()).from(roundFeatures.get());
    if (form.isEmpty()
        || !shape.equals(shape())
        || signals != ofSignals()
        || (round.place() <= EARLY_ROUNDS
            && (past.restsOnSpike(values, shape)
                || featurePast.restsOnSpike(known, featureShape())))) {
      form.set(
          shape.series(), shape.steps(), signals ? 1 : 0, form.isEmpty() ? 0 : form.get()[3] + 1);
      Stream.of(past, featurePast).forEach(SeriesMemory::clear);
      Stream.of(errors, scored).forEach(Slot::clear);
      finder.clear();
      categories.clear();
      regressions.clear();
    }
    if (Arrays.equals(roundForm.get(), form.get())) {
      train(round, values, decisive);
    }
    int period = usedPeriod();
    double[] deviations = past.add(values, shape, round, period);
    if (known.length > 0) {
      featurePast.add(known, featureShape(), round, period);
    }
    if (known.length > 0 && layout().own()) {
      categories.add(featureShape().levels(known), deviations);
    }
    if (givenPeriod == 0) {
      finder.add(round.onCalendar(), values, past.base.get());
    }
    if (usedPeriod() != period) {
      Stream.of(past, featurePast).forEach(SeriesMemory::forgetSeason);
    }
  }

  private void train(Round round, double[] values, int decisive) {
    Regressions.Layout layout = layout();
    int[] sample = layout.sample(round.number());
    double[] sticks = yardsticks.get();
    double[] truth = new double[sample.length];
    Arrays.setAll(
        truth,
        i ->
            sticks[sample.length + i] == 0
                ? 0
                : SpikeDamping.in((values[sample[i]] - sticks[i]) / sticks[sample.length + i]));
    scored.set(scored.scalar() + 1);
    double[] squares = new double[ForecastMethod.values().length];
    for (int i = 0; i < guesses.get().length; i++) {
      double error =
          sample[i % truth.length] < decisive
              ? Math.abs(truth[i % truth.length] - guesses.get()[i])
              : 0;
      squares[i / truth.length] +=
          error < LARGEST_ERROR ? error * error : LARGEST_ERROR * (2 * error - LARGEST_ERROR);
    }
    // A regression errs wildly in its first rounds, so at any age it is the last quarter that
    // counts most.
    new FadingMean(ERROR_SPAN, errors).add(1 + (scored.scalar() - 1) / 4, squares);
    regressions.learn(layout, rows.get(), jointRow.get(), guesses.get(), truth);
  }
}
