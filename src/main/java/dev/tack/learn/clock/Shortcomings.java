package dev.tack.learn.clock;

import dev.tack.learn.record.Members;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Says what a decision had to do without. */
public final class Shortcomings {
  /** Readings have stopped once so many steps in a row lack them; of days and weeks, one less. */
  private static final int STOPPED = 3;

  /**
   * A signal is little known until it has this many readings, and under a day, those of two days.
   */
  private static final int FEW = 8;

  private final ClockEngine engine;
  private final RecordView view;
  private final int[] members;
  private final List<String> keys;
  private final List<String> warnings = new ArrayList<>();

  public Shortcomings(ClockEngine engine, RecordView view, List<String> keys) {
    this.engine = engine;
    this.view = view;
    members = keys.stream().mapToInt(engine.record.members::find).toArray();
    this.keys = keys;
  }

  /** Takes for each member whether {@code allow} left it no action. */
  public List<String> warnings(IntPredicate barred) {
    Timeline timeline = view.timeline();
    int few = Math.max(FEW, 2 * Timeline.DAY / timeline.seconds());
    for (int series = 0; series < engine.record.series; series++) {
      int of = series;
      String name = Words.quote(engine.series().get(of));
      IntPredicate lacking = i -> Double.isNaN(view.value(members[i], of, view.now()));
      int[] last = Arrays.stream(members).map(member -> view.lastValue(member, of)).toArray();
      if (of >= engine.record.signals) {
        warn(
            i ->
                lacking.test(i)
                    && last[i] == view.now() - 1
                    && count(members[i], of, last[i], FEW) == FEW,
            i ->
                "The feature "
                    + name
                    + " has not been given for this step, so the forecasts do without. Give it with"
                    + " POST /forecasts");
      } else if (!engine.record.takesBounds(of)) {
        warn(
            lacking,
            i ->
                name
                    + " is known ahead, and has not been given for this step, so it was "
                    + (last[i] == Integer.MIN_VALUE ? "taken as 0" : "forecast")
                    + ". Give it with POST /forecasts");
      } else {
        warn(
            i -> last[i] == Integer.MIN_VALUE,
            i ->
                name
                    + " has no readings before this step, so the decision is a guess. It was taken"
                    + " as your forecast, or else as "
                    + (engine.settings.isFleet() ? "the other members have it" : "0"));
        warn(
            i ->
                last[i] > Integer.MIN_VALUE
                    && view.now() - last[i] > (timeline.isWithinDay() ? STOPPED : STOPPED - 1),
            i ->
                "The readings of "
                    + name
                    + " have stopped. The last is of "
                    + timeline.iso(last[i]));
        warn(
            i -> last[i] > Integer.MIN_VALUE && count(members[i], of, last[i], few) < few,
            i ->
                name
                    + " has readings for only "
                    + count(members[i], of, last[i], few)
                    + " of the steps so far, so its forecast is rough. A history would help");
      }
    }
    warn(
        barred,
        i ->
            "allow leaves no action in this state. The action is the best of those that it rules"
                + " out");
    return warnings;
  }

  /** How many steps up to one have a value, counted no further than needed. */
  private int count(int member, int of, int last, int enough) {
    int count = 0;
    for (int step = last; count < enough && step > last - 8 * enough; step--) {
      count += Double.isNaN(view.value(member, of, step)) ? 0 : 1;
    }
    return count == enough
            || engine.record.readings.get(of).lastBefore(member, last - 8 * enough)
                == Integer.MIN_VALUE
        ? count
        : enough;
  }

  /** Warns once for all the members that meet a condition, in the words for the first. */
  private void warn(IntPredicate holds, IntFunction<String> words) {
    int[] found = IntStream.range(0, members.length).filter(holds).toArray();
    if (found.length > 0) {
      warnings.add(
          (engine.settings.isFleet()
                  ? "For "
                      + Words.list(
                          Arrays.stream(found)
                              .limit(3)
                              .mapToObj(i -> Members.quote(keys.get(i)))
                              .toList(),
                          found.length)
                      + ": "
                  : "")
              + words.apply(found[0])
              + ".");
    }
  }
}
