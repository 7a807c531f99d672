package dev.tack.learn.clock;

import dev.tack.formula.Grid;
import dev.tack.formula.Parameters;
import dev.tack.learn.control.Controller;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Lane;
import dev.tack.learn.record.Members;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.learn.scenario.ClockForecasts;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Parallel;
import dev.tack.round.Input;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What a user can tell a session on a clock, and ask of it. Each call becomes inputs for the
 * engine, which hold only what is new. The service, the library and the backtest all go through
 * here. If a call throws, its caller resets the engine.
 */
public final class ClockCalls {
  /** How many rows brought a value that was not on record, and how many another than was. */
  public record Told(int added, int corrected) {}

  /** What one member's decision needs: its state by name, and any parameters of its own. */
  public record Asked(String key, Map<String, Double> state, Map<String, Double> parameters) {}

  /** A step's actions, in the order asked. A single session's has its plan too. */
  public record Decided(int step, List<double[]> actions, List<Decider.PlannedStep> plan) {}

  /** Times lie from 1970 up to 2100, and within so many years of the session's first. */
  private static final int MOST_YEARS = 25;

  private static final long LAST_TIME = 4_102_444_800L;

  private final ClockEngine engine;
  private final ClockRecord record;
  private final Consumer<Input.Timed> apply;
  private final LongConsumer allocating;
  private final List<String> warnings = new ArrayList<>();
  private int readingsTaken;
  private int decisionsMade;

  /**
   * Takes what applies an input to the engine, and perhaps stores it, and what is told the bytes
   * that a call is about to need.
   */
  public ClockCalls(ClockEngine engine, Consumer<Input.Timed> apply, LongConsumer allocating) {
    this.allocating = allocating;
    this.engine = engine;
    this.apply = apply;
    record = engine.record;
  }

  public int readingsTaken() {
    return readingsTaken;
  }

  public int decisionsMade() {
    return decisionsMade;
  }

  /** What the calls so far have to warn of. */
  public List<String> warnings() {
    List<String> failures = engine.failures();
    if (!failures.isEmpty()) {
      warnings.add(
          "The loss is no number with these readings, so steps are not charged, such as "
              + String.join(", ", failures)
              + ". Correct the reading, or guard the formula with if(...).");
    }
    return List.copyOf(warnings);
  }

  /**
   * Refuses absurd times. In a new session the earliest fixes the timeline, and with it the day on
   * which weeks begin.
   */
  public Timeline begin(LongStream times) {
    LongSummaryStatistics all = times.summaryStatistics();
    Timeline timeline =
        engine.timeline(all.getCount() == 0 ? 0 : Math.max(0, Math.min(LAST_TIME, all.getMin())));
    if (all.getCount() > 0) {
      requireTimes(timeline, all.getMin(), all.getMax());
    }
    if (!engine.hasBegun() && all.getCount() > 0) {
      apply.accept(
          new Input.Timed(
              Entry.START.form(), new double[] {(double) timeline.origin()}, List.of()));
    }
    return timeline;
  }

  /** Refuses times that cannot be right. */
  public static void requireTimes(Timeline timeline, long... times) {
    for (long time : times) {
      if (time < 0
          || time >= LAST_TIME
          || Math.abs(time - timeline.start(0)) > MOST_YEARS * 366L * Timeline.DAY) {
        throw new InvalidInputException(
            String.format(
                "The time %s cannot be right. Times lie from 1970 to 2099, and within %s years of"
                    + " the first that a session is told%s. Check its year.",
                Instant.ofEpochSecond(time),
                MOST_YEARS,
                time < 0 || time >= LAST_TIME ? "" : ", which is " + timeline.iso(0)));
      }
    }
  }

  /** An input that changes nothing. The log needs one to keep a request's idempotency key. */
  public static Input.Timed nothing() {
    return new Input.Timed(Entry.READINGS.form(), new double[0], List.of());
  }

  public Told readings(List<TimedValues> rows) {
    Timeline timeline = begin(rows.stream().mapToLong(TimedValues::time));
    requireKeys(rows.stream().map(TimedValues::key), false);
    List<StepRows.Row> placed =
        new StepRows(engine, timeline, warnings::add, allocating).readings(rows);
    new Plausibility(engine).doubts(placed).forEach(warnings::add);
    Entry.Writer writer = Entry.READINGS.new Writer();
    int added = 0;
    int corrected = 0;
    for (StepRows.Row row : placed) {
      int member = record.members.find(row.key());
      boolean adds = false;
      boolean corrects = false;
      for (int of = 0; of < record.series; of++) {
        double old =
            Double.isNaN(row.values()[of])
                ? Double.NaN
                : record.readAt(member, of, row.step(), row.minute());
        adds |= !Double.isNaN(row.values()[of]) && Double.isNaN(old);
        corrects |=
            !Double.isNaN(old)
                && (old != row.values()[of]
                    || (record.takesBounds(of)
                        && row.atLeast() != record.isBound(member, of, row.step())
                        && (row.atLeast() || !record.hasParts(member, of, row.step()))));
      }
      added += adds ? 1 : 0;
      corrected += corrects ? 1 : 0;
      if (adds || corrects) {
        writer.add(
            row.key(),
            row.step(),
            new double[] {row.minute(), row.atLeast() ? 1 : 0},
            row.values());
      }
    }
    writer.inputs().forEach(apply);
    readingsTaken += added + corrected;
    return new Told(added, corrected);
  }

  public void forecasts(List<TimedValues> rows) {
    Timeline timeline = begin(rows.stream().mapToLong(TimedValues::time));
    requireKeys(rows.stream().map(TimedValues::key), true);
    if (rows.stream().anyMatch(TimedValues::atLeast)) {
      throw new InvalidInputException("atLeast is for readings. Leave it out of a forecast.");
    }
    List<StepRows.Row> placed =
        new StepRows(engine, timeline, warnings::add, allocating).forecasts(rows);
    new Plausibility(engine).sizeDoubts(placed).forEach(warnings::add);
    Entry.Writer writer = Entry.FORECASTS.new Writer();
    for (StepRows.Row row : placed) {
      int member = record.members.find(row.key());
      if (IntStream.range(0, record.series)
          .anyMatch(
              of ->
                  !Double.isNaN(row.values()[of])
                      && row.values()[of] != record.forecasts.get(of).get(member, row.step()))) {
        writer.add(row.key(), row.step(), row.values());
      }
    }
    writer.inputs().forEach(apply);
  }

  /**
   * Erases the readings of the steps from one up to another, of one member or with the empty key of
   * all.
   */
  public void erase(String key, int from, int to) {
    int first = Math.max(from, record.readings.stream().mapToInt(Lane::from).min().orElseThrow());
    int end = Math.min(to, record.readings.stream().mapToInt(Lane::to).max().orElseThrow());
    if (first < end && record.members.has(key)) {
      apply.accept(
          new Input.Timed(Entry.ERASED.form(), new double[] {0, first, end}, List.of(key)));
    }
  }

  private void requireKeys(Stream<String> keys, boolean mayBeForAll) {
    Set<String> distinct = keys.collect(Collectors.toCollection(LinkedHashSet::new));
    if (engine.settings.isFleet() && !mayBeForAll && distinct.contains("")) {
      throw new InvalidInputException(engine.settings.keysAdvice());
    }
    if (record.members.size()
            - 1
            + distinct.stream().filter(key -> !record.members.has(key)).count()
        > ClockEngine.MOST_MEMBERS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "A fleet may have %,d members. Split it over sessions, such as one for each store.",
              ClockEngine.MOST_MEMBERS));
    }
    new Plausibility(engine).keyDoubt(distinct).ifPresent(warnings::add);
  }

  /**
   * Decides the step that holds a time, and puts that on record.
   *
   * @param again whether this repeats an earlier call, so that what is on record stays as it is
   */
  public Decided decide(long time, List<Asked> asked, boolean again) {
    Timeline timeline = begin(LongStream.of(time));
    int step = timeline.stepAt(time);
    requireKeys(asked.stream().map(Asked::key), false);
    Set<String> seen = new HashSet<>();
    Entry.Writer own = Entry.PARAMETERS.new Writer();
    for (Asked one : asked) {
      if (!seen.add(one.key)) {
        throw new InvalidInputException(
            Members.quote(one.key) + " stands twice among the members. Remove one.");
      }
      double[] before = engine.ownParameters(record.members.find(one.key));
      double[] after =
          one.parameters.isEmpty() || again
              ? before
              : Parameters.merged(
                  naming(one, () -> engine.model().parameters.read(one.parameters)), before);
      if (!Arrays.equals(before, after)) {
        own.add(one.key, 0, after);
      }
    }
    own.inputs().forEach(apply);
    allocating.accept(ClockForecasts.bytes(record, timeline) + 500L * asked.size());
    RecordView view = RecordView.of(record, timeline, step);
    Decider decider = new Decider(engine, view);
    int[] members = asked.stream().mapToInt(one -> record.members.find(one.key)).toArray();
    double[][] states = new double[members.length][];
    double[][] actions = new double[members.length][];
    boolean[] barred = new boolean[members.length];
    List<Decider.PlannedStep> plan = new ArrayList<>();
    IntConsumer each =
        i ->
            naming(
                asked.get(i),
                () -> {
                  Controller controller = engine.controllers.under(engine.parametersOf(members[i]));
                  states[i] = state(controller.model().states, asked.get(i));
                  Decider.Plan planned = decider.plan(members[i], controller, states[i], false);
                  actions[i] = planned.action();
                  barred[i] = !planned.allowed();
                  return engine.settings.isFleet() || plan.addAll(planned.steps().get());
                });
    Parallel.runAfterFirst(members.length, each);
    Entry.Writer writer = Entry.DECISIONS.new Writer();
    for (int i = 0; i < members.length; i++) {
      ClockEngine.Decision old = engine.decision(members[i], step);
      if (old != null && again) {
        actions[i] = old.action();
      } else if (old == null
          || !Arrays.deepEquals(
              new double[][] {old.state(), old.action(), old.parameters()},
              new double[][] {states[i], actions[i], engine.parametersOf(members[i])})) {
        writer.add(asked.get(i).key, step, states[i], actions[i]);
      }
    }
    warnings.addAll(
        new Shortcomings(engine, view, asked.stream().map(Asked::key).toList())
            .warnings(i -> barred[i]));
    writer.inputs().forEach(apply);
    decisionsMade += members.length;
    return new Decided(step, List.of(actions), plan);
  }

  /** Does work for a member, and names it in a refusal. */
  private static <T> T naming(Asked member, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException refused) {
      throw member.key.isEmpty()
          ? refused
          : new InvalidInputException(
              "The member " + Members.quote(member.key) + ": " + refused.getMessage());
    }
  }

  private static double[] state(Grid states, Asked asked) {
    List<String> names = states.names();
    asked.state.keySet().stream()
        .filter(name -> !names.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  "state has "
                      + Words.quote(name)
                      + ", which is no state variable. "
                      + Suggestions.advice(name, names));
            });
    return states.within(
        "state",
        names.stream()
            .mapToDouble(
                name -> {
                  Double value = asked.state.get(name);
                  if (value == null || !(Math.abs(value) <= TimedValues.LARGEST)) {
                    throw new InvalidInputException(
                        "state lacks a usable number for "
                            + name
                            + ". Give each variable as it is now: "
                            + String.join(", ", names)
                            + ".");
                  }
                  return value;
                })
            .toArray());
  }
}
