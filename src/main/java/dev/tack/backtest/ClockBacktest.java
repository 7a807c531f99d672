package dev.tack.backtest;

import static java.util.Objects.requireNonNull;

import dev.tack.io.clock.ClockHistory;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.Decider;
import dev.tack.learn.clock.RuleRun;
import dev.tack.learn.control.Controller;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.scenario.ClockForecasts;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Checkup;
import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import dev.tack.round.Scenarios;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a history on a clock with the controller that runs live. Each decision sees the record as
 * it stood at its step. Beside {@code auto} it plays the same controller on the mean forecast and
 * on what came, and the user's rule.
 */
public final class ClockBacktest implements BacktestRun {
  /**
   * A single session's plans need no state until their first step, so this many steps are planned
   * at once.
   */
  private static final int STEPS_AT_ONCE = 32;

  /** The signals' scenarios for each contender that plans, made ready for a state. */
  private record Prepared(Map<Contender, Function<double[], Controller.Choice>> plans) {}

  private final ClockHistory history;
  private final ClockEngine engine;
  private final Controller controller;
  private final int[] members;
  private final @Nullable RuleRun rule;

  /**
   * For each contender: each member's state, its loss in the present step and so far, and each
   * step's loss.
   */
  private final class Tally {
    final double[][] states = new double[members.length][];
    final double[] now = new double[members.length];
    final double[] byMember = new double[members.length];
    final double[] byStep = new double[history.end - history.from];
  }

  private final Map<Contender, Tally> tallies = new EnumMap<>(Contender.class);
  private final LongAdder barred = new LongAdder();

  /** Takes the user's rule, if any. */
  public ClockBacktest(ClockHistory history, @Nullable String baseline) {
    this.history = history;
    engine = history.engine;
    controller = engine.controllers.under(new double[0]);
    members = engine.record.each().toArray();
    rule = baseline == null ? null : new RuleRun(engine, baseline);
    Stream.of(Contender.AUTO, Contender.MEAN_PLAN, Contender.BASELINE, Contender.FORESIGHT)
        .filter(who -> who != Contender.BASELINE || rule != null)
        .forEach(who -> tallies.put(who, new Tally()));
  }

  @Override
  public long steps() {
    return (long) history.end - history.from;
  }

  @Override
  public BacktestResult run(Runnable progress) {
    tallies.values().forEach(tally -> Arrays.fill(tally.states, engine.model().states.start()));
    // The rule goes first, as it is the one that may turn out to be unusable.
    for (int step = history.from; rule != null && step < history.end; step++) {
      Checkup.run();
      for (int i = 0; i < members.length; i++) {
        double[] world = engine.world(members[i], step);
        Tally tally = requireNonNull(tallies.get(Contender.BASELINE));
        book(
            tally,
            i,
            world == null
                ? null
                : rule.play(members[i], step, tally.states[i], world, new double[0]));
      }
      close(Contender.BASELINE, step);
    }
    int atOnce = members.length == 1 ? STEPS_AT_ONCE : 1;
    for (int first = history.from; first < history.end; first += atOnce) {
      List<IntFunction<Prepared>> steps = prepare(first, Math.min(atOnce, history.end - first));
      for (int k = 0; k < steps.size(); k++) {
        int step = first + k;
        IntFunction<Prepared> prepared = steps.get(k);
        Parallel.runAfterFirst(members.length, i -> play(i, step, prepared));
        tallies.keySet().stream()
            .filter(who -> who != Contender.BASELINE)
            .forEach(who -> close(who, step));
        progress.run();
      }
    }
    return result();
  }

  private List<IntFunction<Prepared>> prepare(int first, int count) {
    Decider[] deciders = new Decider[count];
    Prepared[] ready = new Prepared[count];
    Parallel.run(
        count,
        1e5,
        k -> {
          deciders[k] = new Decider(engine, history.viewAt(first + k));
          ready[k] = prepare(deciders[k], members[0], first + k);
        });
    return IntStream.range(0, count)
        .<IntFunction<Prepared>>mapToObj(
            k -> i -> i == 0 ? ready[k] : prepare(deciders[k], members[i], first + k))
        .toList();
  }

  private Prepared prepare(Decider decider, int member, int step) {
    ClockForecasts.Prospect prospect = decider.prospect(member, controller);
    double[] came = prospect.mean().clone();
    int width = engine.model().width;
    for (int at = 0; at < came.length; at++) {
      double value =
          at % width < engine.record.signals
              ? engine.record.value(member, at % width, step + at / width)
              : Double.NaN;
      came[at] = Double.isNaN(value) ? came[at] : value;
    }
    return new Prepared(
        Map.of(
            Contender.AUTO,
            controller.prepare(prospect.scenarios(), prospect.mean()),
            Contender.MEAN_PLAN,
            controller.prepare(Scenarios.of(prospect.mean()), prospect.mean()),
            Contender.FORESIGHT,
            controller.prepare(Scenarios.of(came), came)));
  }

  private void play(int i, int step, IntFunction<Prepared> prepared) {
    double[] world = engine.world(members[i], step);
    if (world == null) {
      return;
    }
    Stepper stepper = new Stepper(engine.model(), false);
    prepared
        .apply(i)
        .plans
        .forEach(
            (who, plan) -> {
              Tally tally = requireNonNull(tallies.get(who));
              Controller.Choice choice = plan.apply(tally.states[i]);
              barred.add(choice.allowed() || who != Contender.AUTO ? 0 : 1);
              try {
                book(
                    tally,
                    i,
                    (choice.allowed() ? new Stepper(engine.model(), true) : stepper)
                        .move(
                            0,
                            tally.states[i],
                            choice.action(),
                            world,
                            RuleRun.chance(members[i], step)));
              } catch (InvalidInputException failed) {
                throw new InvalidInputException(
                    "The step at "
                        + history.timeline.iso(step)
                        + " cannot be played. "
                        + failed.getMessage());
              }
            });
  }

  /** A step that lacks a signal is not played, and leaves the state as it is. */
  private static void book(Tally tally, int i, Stepper.@Nullable Walk walk) {
    if (walk != null) {
      tally.states[i] = walk.end();
      tally.now[i] = walk.loss();
    }
  }

  private void close(Contender who, int step) {
    Tally tally = requireNonNull(tallies.get(who));
    tally.byStep[step - history.from] = Vectors.sum(tally.now);
    if (!Double.isFinite(tally.byStep[step - history.from])) {
      throw new InvalidInputException(
          "The loss at "
              + history.timeline.iso(step)
              + " is no number. Guard its formula with if(...).");
    }
    Vectors.addScaled(tally.byMember, 1, tally.now);
    Arrays.fill(tally.now, 0);
  }

  private Map<Contender, Double> each(ToDoubleFunction<Tally> loss) {
    Map<Contender, Double> losses = new EnumMap<>(Contender.class);
    tallies.forEach((who, tally) -> losses.put(who, loss.applyAsDouble(tally)));
    return losses;
  }

  private BacktestResult result() {
    Map<Contender, double[]> losses = new EnumMap<>(Contender.class);
    tallies.forEach((who, tally) -> losses.put(who, tally.byStep));
    List<BacktestResult.Part> months =
        IntStream.range(0, (int) steps())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> YearMonth.from(history.timeline.local(history.from + k)),
                    TreeMap::new,
                    Collectors.toList()))
            .entrySet()
            .stream()
            .map(
                month ->
                    BacktestResult.Part.of(
                        Map.of("month", month.getKey().toString()),
                        each(
                            tally ->
                                month.getValue().stream().mapToDouble(k -> tally.byStep[k]).sum())))
            .toList();
    List<BacktestResult.Part> byMember =
        !engine.settings.isFleet()
            ? null
            : IntStream.range(0, members.length)
                .mapToObj(
                    i ->
                        BacktestResult.Part.of(
                            engine.settings.named(engine.record.members.key(members[i])),
                            each(tally -> tally.byMember[i])))
                .sorted(Comparator.comparingDouble(BacktestResult.Part::saving))
                .toList();
    return BacktestResult.of(
        losses,
        k -> history.timeline.iso(history.from + k),
        new BacktestResult.Source(engine.features, false, history.warnings, history.reading),
        caveats(),
        months,
        byMember);
  }

  private List<String> caveats() {
    long played = 0;
    long holes = 0;
    long bounds = 0;
    for (int member : members) {
      for (int step = history.from, gap = -1; step < history.end; step++) {
        boolean has = engine.world(member, step) != null;
        played += has ? 1 : 0;
        holes += has ? Math.max(0, gap) : 0;
        gap = has ? 0 : gap < 0 ? gap : gap + 1;
        bounds += has && engine.record.hasBound(member, step) ? 1 : 0;
      }
    }
    if (played == 0) {
      throw new InvalidInputException(
          "No step has all the signals, so none can be scored. "
              + String.join(" ", history.warnings));
    }
    List<String> caveats = new ArrayList<>();
    if (holes > 0) {
      (holes > played / 50 ? caveats : history.warnings)
          .add(
              String.format(
                  Locale.ROOT,
                  "%,d of %,d steps lack a signal, and were skipped with the state as it stood. If"
                      + " it was 0 then, add missing=NAME=0.",
                  holes,
                  holes + played));
    }
    if (bounds > 0) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "%,d of %,d steps have only a lower bound, and were scored as if it were the value."
                  + " The history hides what lay above it, so running short costs more than is"
                  + " shown.",
              bounds,
              played));
    }
    if (barred.sum() > 0) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "allow left auto no action in %,d of the steps, so it took one that is ruled out.",
              barred.sum()));
    }
    Map<Contender, Double> totals = each(tally -> Vectors.sum(tally.byStep));
    double foresight = requireNonNull(totals.get(Contender.FORESIGHT));
    if (totals.values().stream()
        .anyMatch(total -> total < foresight - 1e-9 * Math.abs(foresight))) {
      caveats.add(
          "foresight is no true bound here, as another lost less. It keeps to the model's actions,"
              + " and plans only as far as ahead.");
    }
    return caveats;
  }
}
