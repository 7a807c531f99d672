package dev.tack.learn.scenario;

import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One member's recent weeks of a signal whose steps are shorter than a day, laid out by the clock
 * on the wall, and followed by the steps that are to be forecast. Weeks without a value are
 * skipped, so a long outage loses no season.
 */
final class DayWindow {
  static final int WEEKS = 16;

  /** The steps of a day. */
  final int day;

  /** The first place that has no value yet. The window begins on a Monday. */
  final int origin;

  /** The step at each place. */
  final int[] steps;

  /**
   * The place of each step from the present one on. One whose value is known lies before the
   * origin.
   */
  final int[] places;

  /** The signal, up to the origin. */
  final double[] values;

  /** Takes the first step that has no value, after the last that has one. */
  DayWindow(RecordView view, IntToDoubleFunction signal, int earliest, int first, int leads) {
    Timeline time = view.timeline();
    day = Timeline.DAY / time.seconds();
    int week = 7 * day;
    long start = time.place(first);
    long monday = start - Math.floorMod(start, week);
    Deque<int[]> weeks = new ArrayDeque<>(List.of(stepsOfWeek(time, monday, week)));
    for (long at = monday - week;
        weeks.size() <= WEEKS && time.stepAtPlace(at + week) > earliest;
        at -= week) {
      int[] steps = stepsOfWeek(time, at, week);
      if (Arrays.stream(steps).anyMatch(step -> !Double.isNaN(signal.applyAsDouble(step)))) {
        weeks.addFirst(steps);
      }
    }
    origin = (weeks.size() - 1) * week + (int) (start - monday);
    // After a long outage, whole weeks are skipped up to the present too.
    long skipped = Math.max(0, (time.place(view.now()) - start) / week - 1) * week;
    places =
        IntStream.range(view.now(), view.now() + leads)
            .map(
                step ->
                    step < first
                        ? 0
                        : origin + (int) Math.max(0, time.place(step) - start - skipped))
            .toArray();
    steps = new int[Math.max(origin + week, Arrays.stream(places).max().orElse(0)) + 3];
    Arrays.setAll(steps, place -> first + place - origin);
    int at = 0;
    for (int[] one : weeks) {
      System.arraycopy(one, 0, steps, at, Math.min(week, origin - at));
      at += week;
    }
    for (int lead = Math.max(0, first - view.now()); lead < leads; lead++) {
      steps[places[lead]] = view.now() + lead;
    }
    values = new double[origin];
    Arrays.setAll(
        values, place -> steps[place] < first ? signal.applyAsDouble(steps[place]) : Double.NaN);
  }

  private static int[] stepsOfWeek(Timeline time, long monday, int week) {
    int first = time.stepAtPlace(monday);
    boolean even = time.stepAtPlace(monday + week) == first + week;
    int[] steps = new int[week];
    Arrays.setAll(steps, place -> even ? first + place : time.stepAtPlace(monday + place));
    return steps;
  }

  /** Another series at the window's places. */
  double[] read(IntToDoubleFunction series) {
    double[] read = new double[steps.length];
    Arrays.setAll(read, place -> series.applyAsDouble(steps[place]));
    return read;
  }
}
