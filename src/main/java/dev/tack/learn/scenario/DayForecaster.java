package dev.tack.learn.scenario;

import dev.tack.learn.record.RecordView;
import dev.tack.numeric.IntList;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Forecasts a signal whose steps are shorter than a day. Each lead has a regression on {@link
 * DayProfiles}. The user's forecast is its base where there is one, so that is believed at once and
 * corrected as its errors show. A scenario is the forecast plus the whole path of errors from this
 * time on an earlier day. Signals share those days, and so their weather.
 */
final class DayForecaster implements ClockForecasts.Source {
  /** A case's weight in a regression falls by a factor of e in so many days. */
  private static final double MEMORY = 100;

  /** The regressions are fitted anew each day, and in a session's first days in each step. */
  private static final int FIRST_DAYS = 4;

  /** A member that has fewer days of values goes by the rest of its fleet for the others. */
  private static final int OWN_DAYS = 3;

  private static final int MOST_LENDERS = 16;

  /**
   * How many cases a regression's prior is worth at lead 0. Cases of far leads repeat each other,
   * so there it is worth more.
   */
  private static final double WORTH = 16;

  private final RecordView view;
  private final int of;
  private final int steps;
  private final Fits fits;

  DayForecaster(RecordView view, int of, int steps, Fits fits) {
    this.steps = steps;
    this.view = view;
    this.of = of;
    this.fits = fits;
  }

  @Override
  public Paths of(int member, int count) {
    int first = view.now();
    while (!Double.isNaN(view.value(member, of, first))) {
      first++;
    }
    int last = first > view.now() ? first - 1 : view.lastValue(member, of);
    if (last == Integer.MIN_VALUE && view.record().members.size() > 1) {
      last = view.lastValue(-1, of);
    }
    if (last == Integer.MIN_VALUE) {
      return Paths.around(
          IntStream.range(0, steps)
              .mapToDouble(lead -> view.forecast(member, of, view.now() + lead))
              .map(given -> Double.isNaN(given) ? 0 : given)
              .toArray(),
          count);
    }

    DayWindow window =
        new DayWindow(
            view, step -> view.value(member, of, step), view.firstValue(of), last + 1, steps);
    if (view.record().members.size() > 2
        && Arrays.stream(window.values).filter(value -> !Double.isNaN(value)).count()
            < (long) OWN_DAYS * window.day) {
      window = new DayWindow(view, borrowed(member, window), view.firstValue(of), last + 1, steps);
    }
    return new Run(member, window).paths(count);
  }

  /** A new member's values, and in its gaps the mean of some others, in its own size. */
  private IntToDoubleFunction borrowed(int member, DayWindow own) {
    int[] lenders =
        view.record().each().filter(other -> other != member).limit(MOST_LENDERS).toArray();
    IntToDoubleFunction mean =
        step ->
            Arrays.stream(lenders)
                .mapToDouble(other -> view.value(other, of, step))
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(Double.NaN);
    double mine = 1e-100;
    double theirs = 1e-100;
    for (int place = 0; place < own.origin; place++) {
      double other =
          Double.isNaN(own.values[place]) ? Double.NaN : mean.applyAsDouble(own.steps[place]);
      mine += other > 0 ? Math.abs(own.values[place]) : 0;
      theirs += other > 0 ? other : 0;
    }
    double factor = mine / theirs;
    return step ->
        Double.isNaN(view.value(member, of, step))
            ? factor * mean.applyAsDouble(step)
            : view.value(member, of, step);
  }

  private final class Run {
    private final DayWindow window;
    private final int day;
    private final int origin;
    private final DayProfiles profiles;

    /**
     * The user's forecasts as they last stood, and then at each vintage's lead. Empty if there are
     * none.
     */
    private final double[][] given;

    private final double lowest;
    private final double[] x;

    /** For each lead, the coefficients without the user's forecast, and then with it. */
    private final double[][][] coefficients = new double[2][][];

    private final List<Supplier<LeadRegressions>> fitted;

    Run(int member, DayWindow window) {
      this.window = window;
      day = window.day;
      origin = window.origin;
      given = new double[view.hasForecasts(of) ? view.vintageLeads().length + 1 : 0][];
      for (int k = 0; k < given.length; k++) {
        int vintage = k - 1;
        given[k] =
            k == 0
                ? window.read(step -> view.forecast(member, of, step))
                : Vectors.withoutGaps(
                    window.read(step -> view.vintage(member, of, vintage, step)), given[k - 1]);
      }
      int end =
          origin < (FIRST_DAYS + 7) * day
                  && Arrays.stream(window.values).filter(value -> !Double.isNaN(value)).count()
                      < (long) FIRST_DAYS * day
              ? origin
              : origin - origin % day;
      List<double[]> features =
          IntStream.range(view.record().signals, view.record().series)
              .mapToObj(feature -> window.read(step -> view.value(member, feature, step)))
              .toList();
      double[][] columns =
          new FeatureColumns(
                  features.stream().map(values -> Arrays.copyOf(values, end)).toList(), false)
              .of(features);
      boolean bounded = view.hasBounds(of);
      profiles =
          new DayProfiles(
              window,
              place -> bounded && view.isBound(member, of, window.steps[place]),
              given.length == 0 ? new double[0] : given[0],
              columns);
      x = new double[profiles.regressors()];
      lowest =
          Arrays.stream(window.values).anyMatch(value -> value < 0)
                  || (given.length > 0 && Arrays.stream(given[0]).anyMatch(value -> value < 0))
              ? Double.NEGATIVE_INFINITY
              : 0;
      long hash = hash(hash(end, profiles.values, end), columns, end);
      fitted =
          List.of(
              new Lazy<>(() -> fits.get(hash, () -> fit(end, false))),
              new Lazy<>(() -> fits.get(hash(hash + 1, given, end), () -> fit(end, true))));
      Arrays.setAll(coefficients, any -> new double[window.steps.length - origin][]);
    }

    private static long hash(long start, double[][] series, int count) {
      long hash = start;
      for (double[] values : series) {
        hash = hash(hash, values, count);
      }
      return hash;
    }

    private static long hash(long start, double[] values, int count) {
      long hash = start + 1;
      for (int i = 0; i < count; i++) {
        hash = (hash ^ Double.doubleToLongBits(values[i])) * 0x9e3779b97f4a7c15L + 1;
        hash ^= hash >>> 32;
      }
      return hash;
    }

    /** The user's forecast for a place, as it stood so many steps before. */
    private double givenAt(int target, int lead) {
      if (given.length == 0 || target >= origin) {
        return given.length == 0 ? Double.NaN : given[0][target];
      }
      int[] leads = view.vintageLeads();
      for (int k = 0, before = 0; k < leads.length; before = leads[k++]) {
        if (lead < leads[k]) {
          return given[k][target]
              + (given[k + 1][target] - given[k][target]) * (lead - before) / (leads[k] - before);
        }
      }
      return given[leads.length][target];
    }

    private double regressors(int from, int target, double told) {
      return profiles.regressors(
          from,
          target,
          told,
          Double.isNaN(told) || target - from >= day ? told : given[given.length - 1][target],
          x);
    }

    private LeadRegressions fit(int end, boolean told) {
      int[] leads = LeadRegressions.leadsUpTo(3 * day / 2, 2);
      double[] weights =
          IntStream.rangeClosed(0, end / day)
              .mapToDouble(age -> FastMath.exp(-age / MEMORY))
              .toArray();
      return new LeadRegressions(
          leads,
          Arrays.stream(leads)
              .mapToObj(lead -> fit(end, told, lead, weights))
              .toArray(double[][]::new));
    }

    private double[] fit(int end, boolean told, int lead, double[] weights) {
      Ridge ridge = new Ridge(x.length);
      // Forecasts for far leads differ little from one origin to the next.
      int stride =
          day < 24 || (lead * 12 <= day && day <= 48)
              ? 1
              : lead * 12 <= day ? day / 48 * 2 - 1 : day / 48 * 4 + 1;
      for (int target = end - 1; target >= lead; target -= stride) {
        int from = target - lead;
        double forecast = told ? givenAt(target, lead) : Double.NaN;
        if (!Double.isNaN(profiles.values[target])
            && profiles.hasProfile(from, target)
            && told != Double.isNaN(forecast)) {
          double error = profiles.values[target] - regressors(from, target, forecast);
          double usual = profiles.spread[profiles.known(from, target)];
          double wildest = Math.abs(error);
          for (int i = 0; i < DayProfiles.OWN; i++) {
            wildest = Math.max(wildest, Math.abs(x[i]));
          }
          double scale = Math.max(usual, wildest / 8);
          ridge.add(x, error, stride * weights[(end - 1 - target) / day], 1 / (scale * scale));
        }
      }
      double[] prior = new double[x.length];
      prior[DayProfiles.FAST] = told ? 0 : 0.3;
      prior[DayProfiles.LATEST] = told ? 0 : 0.7 * FastMath.exp(-8.0 * lead / day);
      return ridge.solve(prior, WORTH * (1 + lead / 2.0));
    }

    private double forecast(int from, int target) {
      int lead = target - from;
      double told = givenAt(target, lead);
      int kind = Double.isNaN(told) ? 0 : 1;
      if (coefficients[kind][lead] == null) {
        coefficients[kind][lead] = fitted.get(kind).get().at(lead);
      }
      return Math.max(
          lowest, regressors(from, target, told) + Vectors.dot(coefficients[kind][lead], x));
    }

    Paths paths(int count) {
      int[] places = window.places;
      double[] mean =
          Arrays.stream(places)
              .mapToDouble(place -> place < origin ? 0 : forecast(origin, place))
              .toArray();
      IntList origins = earlierOrigins(count);
      if (origins.size() == 0) {
        return Paths.around(mean, count);
      }
      double[][] scenarios = new double[count][steps];
      for (int lead = 0; lead < steps; lead++) {
        double sum = 0;
        for (int k = 0; k < count && places[lead] >= origin; k++) {
          scenarios[k][lead] = error(origins.get(k % origins.size()), places[lead], mean[lead]);
          sum += scenarios[k][lead];
        }
        for (double[] scenario : scenarios) {
          scenario[lead] = Math.max(lowest, mean[lead] + scenario[lead] - sum / count);
        }
      }
      return new Paths(mean, scenarios);
    }

    /** The lead whose errors stand for a place's. Beyond two days they grow no more. */
    private int errorLead(int place) {
      int lead = place - origin;
      return lead < 2 * day ? lead : day + lead % day;
    }

    /** The error that a forecast from an earlier origin made, in the size that is usual now. */
    private double error(int from, int place, double mean) {
      int target = from + errorLead(place);
      if (target >= origin
          || Double.isNaN(profiles.values[target])
          || !profiles.hasProfile(from, target)) {
        return 0;
      }
      double said = forecast(from, target);
      double now = profiles.spread[profiles.known(origin, place)];
      double then = profiles.spread[profiles.known(from, target)];
      double grown = (Math.abs(mean) + now) / (Math.abs(said) + now) * Math.min(4, now / then);
      return (profiles.values[target] - said) * Math.sqrt(grown);
    }

    /**
     * The origins whose errors make the scenarios: the latest at this time of day whose errors are
     * all known. A young session takes those at nearby times too, and a very young one any.
     */
    private IntList earlierOrigins(int count) {
      int span = errorLead(Math.max(origin, window.places[steps - 1])) + 1;
      int age = origin - profiles.first > span + 2 * day ? span : 1;
      IntList origins = new IntList();
      for (int shift = 0; shift < day && origins.size() < count; shift++) {
        for (int from = origin - day + (shift % 2 == 0 ? shift / 2 : -(shift + 1) / 2);
            from >= 0;
            from -= day) {
          if (from + age <= origin
              && profiles.hasProfile(from, from)
              && !Double.isNaN(profiles.values[from + age / 2])) {
            origins.add(from);
          }
        }
      }
      return origins;
    }
  }
}
