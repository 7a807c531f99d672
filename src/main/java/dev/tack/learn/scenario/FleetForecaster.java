package dev.tack.learn.scenario;

import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Forecasts a signal of days or weeks, for one member or for thousands. Each lead has a regression
 * on {@link MemberTrack} that all members share, and each member has its own, which is drawn toward
 * the shared one as far as its past is short. The user's forecast is believed until its errors
 * teach otherwise.
 *
 * <p>Scenarios are borrowed: they are what followed earlier forecasts of about the same size, for
 * any member. So a slow seller gets zeros and ones, with no law assumed.
 */
final class FleetForecaster implements ClockForecasts.Source {

  /** The steps that it looks back: over two years of days, or three of weeks. */
  private static final int DAYS = 800;

  private static final int WEEKS = 170;

  /** What all members share is learnt from so many of their steps, at most. */
  private static final int SAMPLED_STEPS = 200_000;

  /**
   * How many cases the prior of the shared regression is worth, and the shared one for a member.
   */
  private static final double SHARED_WORTH = 30;

  private static final double OWN_WORTH = 400;

  /** In a ridge, a regressor's square counts as at least this share of the level's. */
  private static final double LEAST_SIZE = 0.05;

  /** A case's weight falls by a factor of e in so many steps. */
  private static final double MEMORY = 100;

  /**
   * A member's first steps are left out of the regressions and the scenarios, as their errors are
   * wild.
   */
  private static final int FIRST_STEPS = 8;

  private final RecordView view;
  private final int of;
  private final int leads;
  private final Supplier<Fleet> fleet = new Lazy<>(Fleet::new);

  FleetForecaster(RecordView view, int of, int leads) {
    this.view = view;
    this.of = of;
    this.leads = leads;
  }

  @Override
  public Paths of(int member, int count) {
    return fleet.get().paths(member, count);
  }

  private final class Fleet {
    private final boolean daily = view.timeline().seconds() == Timeline.DAY;

    /** The step at each place of the window. The origin is the first place after the last value. */
    private final int[] steps;

    private final int origin;

    /** The place of the present step. */
    private final int present;

    private final int[] sample;
    private final MemberTrack[] tracks;
    private final FleetSeason season;
    private final FeatureEffects effects;
    private final int[] fitted;
    private final double[] weights;
    private final LeadRegressions shared;

    /** What a forecast gains of the user's distance from it, and of the user's own size. */
    private final double[] trust;

    private final BorrowedErrors errors;

    Fleet() {
      int last = view.lastValue(-1, of);
      int end = last == Integer.MIN_VALUE ? view.now() : last + 1;
      origin =
          last == Integer.MIN_VALUE ? 0 : Math.min(daily ? DAYS : WEEKS, end - firstValue(last));
      // After a long outage, whole years are skipped up to the present.
      present = origin + (view.now() - end) % (daily ? 364 : 52);
      steps =
          IntStream.range(0, present + leads + 1)
              .map(at -> at < present ? end - origin + at : view.now() + at - present)
              .toArray();
      int[] members = view.record().each().toArray();
      int count = Math.min(members.length, SAMPLED_STEPS / Math.max(200, origin));
      sample =
          IntStream.range(0, count)
              .map(i -> members[(int) ((long) i * members.length / count)])
              .toArray();
      MemberSeries[] series = new MemberSeries[count];
      Parallel.run(
          count, 1e4, i -> series[i] = MemberSeries.read(view, sample[i], of, steps, origin));
      season =
          new FleetSeason(
              index(series),
              steps.length,
              daily
                  ? at ->
                      at
                          - (int)
                              ChronoUnit.DAYS.between(
                                  view.timeline().local(steps[at]).toLocalDate().minusYears(1),
                                  view.timeline().local(steps[at]).toLocalDate())
                  : null);
      effects = new FeatureEffects(this::features, sample, List.of(series), season);
      fitted = LeadRegressions.leadsUpTo(Math.min(64, 3 * (present - origin + leads - 1)), 3);
      weights =
          IntStream.range(0, Math.min(origin, (int) (daily ? 4 * MEMORY : 2 * MEMORY)))
              .mapToDouble(age -> FastMath.exp(-age / (daily ? 3 * MEMORY : MEMORY)))
              .toArray();
      tracks = new MemberTrack[count];
      Ridge[][] cases = new Ridge[count][];
      Parallel.run(
          count,
          1e5,
          i -> {
            tracks[i] = new MemberTrack(series[i], season, effects.of(sample[i], series[i]));
            cases[i] = cases(tracks[i]);
          });
      double[][] coefficients = new double[fitted.length][];
      Arrays.setAll(
          coefficients,
          k -> {
            Ridge all = new Ridge(MemberTrack.regressors(season));
            Arrays.stream(cases).forEach(own -> all.add(own[k]));
            return all.solve(MemberTrack.prior(season), SHARED_WORTH, MemberTrack.BASE, LEAST_SIZE);
          });
      shared = new LeadRegressions(fitted, coefficients);
      trust = trust();
      double[][] byLead = byLead(shared);
      int gap = Math.min(present - origin, 8);
      errors =
          new BorrowedErrors(
              tracks,
              leads,
              Math.min(FIRST_STEPS, origin / 4),
              gap,
              (track, from) -> forecast(track, from, from + gap, byLead));
    }

    private int firstValue(int last) {
      int first = Math.max(view.firstValue(of), last - DAYS);
      while (first < last
          && view.record().readings.get(of).lastBefore(-1, first + 1) == Integer.MIN_VALUE) {
        first++;
      }
      return first;
    }

    private List<double[]> features(int member) {
      return IntStream.range(view.record().signals, view.record().series)
          .mapToObj(
              feature ->
                  Arrays.stream(steps)
                      .mapToDouble(step -> view.value(member, feature, step))
                      .toArray())
          .toList();
    }

    /** The fleet's values over its members' means, so that it does not matter who is missing. */
    private double[] index(MemberSeries[] all) {
      double[] sums = new double[origin];
      double[] usual = new double[origin];
      for (MemberSeries series : all) {
        double weight =
            series.mean() > 0 ? 1 / Math.sqrt((series.mean() + series.unit()) * series.unit()) : 0;
        for (int at = 0; at < origin && weight > 0; at++) {
          double value = series.values()[at];
          if (!Double.isNaN(value) && !(value == 0 && series.bounds().get(at))) {
            sums[at] += weight * Math.min(value, 10 * (series.mean() + series.unit()));
            usual[at] += weight * series.mean();
          }
        }
      }
      Arrays.setAll(sums, at -> sums[at] / usual[at]);
      return sums;
    }

    private Ridge[] cases(MemberTrack track) {
      double[] x = new double[MemberTrack.regressors(season)];
      return Arrays.stream(fitted)
          .mapToObj(
              lead -> {
                Ridge ridge = new Ridge(x.length);
                for (int target =
                        Math.max(
                            origin - weights.length,
                            Math.max(season.period % 52, track.first + FIRST_STEPS / 2) + lead);
                    target < origin;
                    target++) {
                  if (!Double.isNaN(track.came[target])) {
                    double base = track.regressors(target - lead, target, x);
                    double size = base + Math.max(0, x[2]) / 2 + track.series.unit();
                    ridge.add(
                        x,
                        track.values[target] - base,
                        weights[origin - 1 - target],
                        1 / (size * Math.sqrt(size * track.series.unit())));
                  }
                }
                return ridge;
              })
          .toArray(Ridge[]::new);
    }

    private double[] trust() {
      Ridge ridge = new Ridge(2);
      double[] x = new double[MemberTrack.regressors(season)];
      for (MemberTrack track : tracks) {
        double[] given = track.series.given();
        for (int at = Math.max(track.first, origin - weights.length);
            at < origin && given.length > 0;
            at++) {
          if (!Double.isNaN(given[at] + track.came[at])) {
            double own = track.regressors(at, at, x) + Vectors.dot(shared.at(0), x);
            ridge.add(
                new double[] {given[at] - own, given[at]},
                track.values[at] - own,
                weights[origin - 1 - at],
                1 / (Math.abs(own) + track.series.unit()));
          }
        }
      }
      return ridge.solve(new double[] {1, 0}, 3);
    }

    private double[][] byLead(LeadRegressions regressions) {
      return IntStream.range(0, present - origin + leads)
          .mapToObj(regressions::at)
          .toArray(double[][]::new);
    }

    /** A forecast from an origin, for the leads from a first target on. */
    private double[] forecast(MemberTrack track, int from, int first, double[][] byLead) {
      double[] x = new double[MemberTrack.regressors(season)];
      double[] given = track.series.given();
      double[] said = new double[leads];
      for (int lead = 0; lead < leads; lead++) {
        int target = first + lead;
        double own =
            Math.max(
                track.floor(from, target),
                track.regressors(from, target, x) + Vectors.dot(byLead[target - from], x));
        said[lead] =
            given.length == 0 || Double.isNaN(given[target])
                ? own
                : Math.max(0, own + trust[0] * (given[target] - own) + trust[1] * given[target]);
      }
      return said;
    }

    Paths paths(int member, int count) {
      int sampled = Arrays.binarySearch(sample, member);
      MemberSeries series =
          sampled >= 0
              ? tracks[sampled].series
              : MemberSeries.read(view, member, of, steps, origin);
      double[] mean;
      if (series.isEmpty()) {
        double[] usual = middling.get();
        mean =
            series.given().length == 0
                ? usual
                : Vectors.withoutGaps(
                    Arrays.copyOfRange(series.given(), present, present + leads), usual);
      } else {
        MemberTrack track =
            sampled >= 0
                ? tracks[sampled]
                : new MemberTrack(series, season, effects.of(member, series));
        Ridge[] own = sample.length > 1 ? cases(track) : new Ridge[0];
        mean =
            forecast(
                track,
                origin,
                present,
                byLead(
                    own.length == 0
                        ? shared
                        : new LeadRegressions(
                            fitted,
                            IntStream.range(0, own.length)
                                .mapToObj(
                                    k ->
                                        own[k].solve(
                                            shared.coefficients()[k],
                                            OWN_WORTH,
                                            MemberTrack.BASE,
                                            LEAST_SIZE))
                                .toArray(double[][]::new))));
      }
      Paths lifted = errors.around(mean, series.unit(), count);
      double[] down = {-series.offset()};
      return series.offset() == 0
          ? lifted
          : new Paths(
              Vectors.plusRepeated(mean, down),
              Arrays.stream(lifted.scenarios())
                  .map(one -> Vectors.plusRepeated(one, down))
                  .toArray(double[][]::new));
    }

    /** The forecast of the middle member, for one that has no past. */
    private final Supplier<double[]> middling = new Lazy<>(this::middle);

    private double[] middle() {
      List<double[]> all =
          Arrays.stream(tracks)
              .filter(track -> !track.series.isEmpty())
              .map(
                  track ->
                      Vectors.plusRepeated(
                          forecast(track, origin, present, byLead(shared)),
                          new double[] {-track.series.offset()}))
              .sorted(Comparator.comparingDouble(Vectors::sum))
              .toList();
      return all.isEmpty() ? new double[leads] : all.get((all.size() - 1) / 2);
    }
  }
}
