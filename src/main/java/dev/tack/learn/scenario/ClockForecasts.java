package dev.tack.learn.scenario;

import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Offers scenarios for the steps from one on. It is a function of the record before that step and
 * of nothing else, so a correction counts as if it had been right from the start. Threads may share
 * it.
 */
public final class ClockForecasts {
  /** Scenarios, and their mean. Each step has the signals, and then the calendar. */
  public record Prospect(Scenarios scenarios, double[] mean) {}

  /** Forecasts one signal. */
  interface Source {
    Paths of(int member, int count);
  }

  private static final int CALENDAR = 4;

  private final RecordView view;
  private final Fits fits;

  /**
   * For each number of steps that has been asked for, their calendar and each signal's forecaster.
   */
  private final Map<Integer, Sources> byLength = new ConcurrentHashMap<>();

  private record Sources(double[] calendar, List<Source> each) {}

  public ClockForecasts(RecordView view, Fits fits) {
    this.view = view;
    this.fits = fits;
  }

  /** About the most memory that forecasting one step takes. */
  public static long bytes(ClockRecord record, Timeline timeline) {
    return timeline.isWithinDay()
        ? 400L * (DayWindow.WEEKS + 3) * 7 * (Timeline.DAY / timeline.seconds())
        : record.signals * Math.min(60_000_000L, 250_000L * record.members.size());
  }

  private Sources sources(int steps) {
    double[] calendar = new double[steps * CALENDAR];
    IntStream.range(0, steps)
        .forEach(lead -> view.timeline().calendar(view.now() + lead, calendar, lead * CALENDAR));
    return new Sources(
        calendar,
        IntStream.range(0, view.record().signals)
            .<Source>mapToObj(
                of ->
                    view.timeline().isWithinDay()
                        ? new DayForecaster(view, of, steps, fits)
                        : new FleetForecaster(view, of, steps))
            .toList());
  }

  /**
   * Takes how many steps each scenario is to have, the longest first. Known values are laid over
   * all.
   */
  public Prospect of(int member, int[] reaches) {
    Sources sources = byLength.computeIfAbsent(reaches[0], this::sources);
    int steps = reaches[0];
    int count = reaches.length;
    List<Paths> signals =
        IntStream.range(0, sources.each.size())
            .mapToObj(
                of -> {
                  double[] known = new double[steps];
                  Arrays.setAll(known, lead -> view.value(member, of, view.now() + lead));
                  return (Arrays.stream(known).anyMatch(Double::isNaN)
                          ? sources.each.get(of).of(member, count)
                          : Paths.around(known, count))
                      .given(known);
                })
            .toList();

    int width = signals.size() + CALENDAR;
    double[] mean = new double[steps * width];
    for (int lead = 0; lead < steps; lead++) {
      System.arraycopy(
          sources.calendar, lead * CALENDAR, mean, lead * width + signals.size(), CALENDAR);
    }
    List<double[]> scenarios =
        Arrays.stream(reaches).mapToObj(reach -> Arrays.copyOf(mean, reach * width)).toList();
    for (int of = 0; of < signals.size(); of++) {
      for (int lead = 0, present = reaches.length; lead < steps; lead++) {
        while (reaches[present - 1] <= lead) {
          present--;
        }
        mean[lead * width + of] = signals.get(of).mean()[lead];
        place(signals.get(of).scenarios(), lead, scenarios.subList(0, present), lead * width + of);
      }
    }
    return new Prospect(
        new Scenarios(scenarios, Vectors.filled(reaches.length, 1.0 / reaches.length)), mean);
  }

  /**
   * Writes one step of the first paths into scenarios, moved so that they have the mean of all,
   * within the range of all.
   */
  private static void place(double[][] all, int lead, List<double[]> scenarios, int at) {
    double shift = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double[] path : all) {
      shift += path[lead];
      low = Math.min(low, path[lead]);
      high = Math.max(high, path[lead]);
    }
    shift *= (double) scenarios.size() / all.length;
    for (int k = 0; k < scenarios.size(); k++) {
      shift -= all[k][lead];
    }
    shift = scenarios.size() == all.length ? 0 : shift / scenarios.size();
    for (int k = 0; k < scenarios.size(); k++) {
      scenarios.get(k)[at] = Math.max(low, Math.min(high, all[k][lead] + shift));
    }
  }
}
