package dev.tack.learn.clock;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.Cadence;
import dev.tack.formula.Formulas;
import dev.tack.formula.Parameters;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.engine.Settlement;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.RecordView;
import dev.tack.learn.record.Timeline;
import dev.tack.learn.scenario.Fits;
import dev.tack.learn.state.Slot;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The machine of a session on a clock. It keeps the record and charges the decisions. It plans
 * nothing: a decision is an input like a reading, so a replay takes no time for plans, and a later
 * release cannot change what was decided.
 */
public final class ClockEngine extends Machine {
  /** The most members of a fleet. */
  public static final int MOST_MEMBERS = 50_000;

  /** What the routes of rounds are told. */
  public static final String NO_ROUNDS =
      "This model is on a clock, and has no rounds. Give a session its readings with POST"
          + " /sessions/{id}/readings, ask it with POST /sessions/{id}/decisions, and see its past"
          + " with GET /sessions/{id}/decisions.";

  public final Controllers controllers;
  public final ClockSettings settings;
  public final List<String> features;
  public final ClockRecord record;
  final Fits fits;

  private final Formulas model;
  private final Slot origin = state.slot("origin");
  private final Slot changed = state.slot("parameters");

  /** Each member's own values of the parameters, one member after the other. */
  private final Slot own = state.slot("ownParameters");

  private final Slot largestInput = state.slot("largestInput");
  private final Charges charges;

  /** What {@link #baselineLoss} has found since the last input; else NaN. */
  private volatile double baselineLoss = Double.NaN;

  /** An engine with no state yet. It refuses names that collide, and a baseline that is no rule. */
  public ClockEngine(Controllers controllers, ClockSettings settings, List<String> features) {
    this.controllers = controllers;
    this.settings = settings;
    this.features = features;
    model = controllers.model();
    record =
        new ClockRecord(
            state,
            cadence().seconds(),
            model.signals.size(),
            model.known,
            features.size(),
            decided() + model.parameters.names().size(),
            settings.isFleet());
    fits = new Fits(() -> record.members.size() * record.signals);
    charges = new Charges(this);
    Set<String> names = new HashSet<>(List.of("time", "atLeast"));
    Stream.concat(series().stream(), settings.by().stream())
        .filter(
            name -> !names.add(name) || (settings.by().contains(name) && columns().contains(name)))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  Words.quote(name)
                      + " would name two columns of a row. Rename the key, the feature or the"
                      + " signal.");
            });
  }

  private List<String> columns() {
    return Stream.of(model.states.names(), model.actions.names(), model.parameters.names())
        .flatMap(List::stream)
        .toList();
  }

  public Formulas model() {
    return model;
  }

  public Cadence cadence() {
    return requireNonNull(model.cadence);
  }

  /** The names of the signals, and then of the features. */
  public List<String> series() {
    return Stream.concat(model.signals.stream(), features.stream()).toList();
  }

  /** How many numbers a state and an action have together. */
  private int decided() {
    return model.states.variables().size() + model.actions.variables().size();
  }

  /** Whether it has been told a time, which fixes its timeline. */
  public boolean hasBegun() {
    return !origin.isEmpty();
  }

  /** Its timeline; or if it has none yet, the one that it would get from a first time. */
  public Timeline timeline(long first) {
    return hasBegun()
        ? new Timeline(cadence().seconds(), settings.zone(), (long) origin.scalar())
        : Timeline.from(first, cadence().seconds(), settings.zone());
  }

  public Timeline timeline() {
    return timeline(0);
  }

  /** A member's own values of the parameters, with the session's in their gaps. */
  public double[] parametersOf(int member) {
    int count = model.parameters.names().size();
    return Parameters.merged(
        ownParameters(member),
        changed.isEmpty() ? Vectors.filled(count, Double.NaN) : changed.get());
  }

  /** Empty if it has none. */
  public double[] ownParameters(int member) {
    int count = model.parameters.names().size();
    return own.get().length < (member + 1) * count
        ? new double[0]
        : Arrays.copyOfRange(own.get(), member * count, (member + 1) * count);
  }

  /** A decision as it is on record, with the values that the parameters had. */
  public record Decision(double[] state, double[] action, double[] parameters) {}

  /** Null if the step has none. */
  public @Nullable Decision decision(int member, int step) {
    if (!record.isDecided(member, step)) {
      return null;
    }
    double[] all = new double[record.decisions.size()];
    Arrays.setAll(all, i -> record.decisions.get(i).get(member, step));
    return new Decision(
        Arrays.copyOf(all, model.next.size()),
        Arrays.copyOfRange(all, model.next.size(), decided()),
        Arrays.copyOfRange(all, decided(), all.length));
  }

  /** A step's signals and calendar, as the formulas take them; null if a signal is missing. */
  public double @Nullable [] world(int member, int step) {
    double[] world = new double[model.width];
    for (int of = 0; of < record.signals; of++) {
      world[of] = record.value(member, of, step);
      if (Double.isNaN(world[of])) {
        return null;
      }
    }
    timeline().calendar(step, world, record.signals);
    return world;
  }

  private int width(Entry entry) {
    return switch (entry) {
      case START -> 1;
      case READINGS -> 4 + record.series;
      case FORECASTS -> 2 + record.series;
      case DECISIONS -> 2 + decided();
      case PARAMETERS -> 2 + model.parameters.names().size();
      case ERASED -> 3;
    };
  }

  @Override
  protected void require(List<Input> inputs) {
    for (Input input : inputs) {
      if (input instanceof Input.Timed timed) {
        int width = width(Entry.of(timed));
        double[] values = timed.values();
        if (values.length % width != 0
            || (width > 1
                && IntStream.iterate(0, at -> at < values.length, at -> at + width)
                    .anyMatch(
                        at ->
                            !(values[at] >= 0
                                && values[at] < timed.keys().size()
                                && Math.abs(values[at + 1]) < 1e8)))) {
          throw new InvalidInputException("A stored input does not fit the session.");
        }
      } else if (!(input instanceof Input.Context context) || !context.setting(null).isEmpty()) {
        throw new InvalidInputException(NO_ROUNDS);
      }
    }
  }

  @Override
  public @Nullable Settlement apply(Step step) {
    replay(step.inputs(), Charge.ZERO);
    if (!Double.isFinite(record.totalLoss())) {
      throw new InvalidInputException("The loss overflows. Give it in larger units.");
    }
    return null;
  }

  @Override
  public void replay(List<Input> inputs, Charge recorded) {
    baselineLoss = Double.NaN;
    for (Input input : inputs) {
      if (input instanceof Input.Timed timed) {
        take(timed);
      } else if (input instanceof Input.Context context) {
        changed.set(Parameters.merged(context.changedParameters(), changed.get()));
      }
    }
  }

  private void take(Input.Timed input) {
    Entry entry = Entry.of(input);
    double[] values = input.values();
    largestInput.set(Math.max(largestInput.scalar(), values.length));
    if (entry == Entry.START) {
      origin.set(hasBegun() ? origin.get() : values);
      return;
    }
    int[] members = record.members.admit(input.keys());
    int width = width(entry);
    if (entry == Entry.PARAMETERS) {
      setOwn(values, members, width);
      return;
    }
    for (int at = 0; at < values.length; at += width) {
      int member = members[(int) values[at]];
      int step = (int) values[at + 1];
      switch (entry) {
        case READINGS -> read(member, step, values, at + 2);
        case FORECASTS -> forecast(member, step, values, at + 2);
        case DECISIONS -> decide(member, step, values, at + 2);
        default -> erase(member, step, (int) values[at + 2]);
      }
    }
    record.commit();
    charges.settle();
    record.commit();
  }

  private void read(int member, int step, double[] row, int at) {
    for (int of = 0; of < record.series; of++) {
      if (!Double.isNaN(row[at + 2 + of])) {
        record.read(member, of, step, (int) row[at], row[at + 2 + of], row[at + 1] == 1);
      }
    }
    charges.touch(member, step);
  }

  private void forecast(int member, int step, double[] row, int at) {
    boolean standsIn = false;
    for (int of = 0; of < record.series; of++) {
      if (!Double.isNaN(row[at + of])) {
        record.set(record.forecasts.get(of), member, step, row[at + of]);
        standsIn |= model.known.get(of);
      }
    }
    if (standsIn && record.mayBeDecided(step)) {
      (member == 0 ? record.each() : IntStream.of(member)).forEach(one -> charges.touch(one, step));
    }
  }

  private void decide(int member, int step, double[] row, int at) {
    double[] parameters = parametersOf(member);
    for (int i = 0; i < record.decisions.size(); i++) {
      record.set(
          record.decisions.get(i),
          member,
          step,
          i < decided() ? row[at + i] : parameters[i - decided()]);
    }
    record.noteVintages(member, step);
    charges.touchDecided(member, step);
  }

  private void erase(int member, int from, int to) {
    for (int step = from; step < to; step++) {
      for (int one = member; one < (member == 0 ? record.members.size() : member + 1); one++) {
        for (int of = 0; of < record.series; of++) {
          if (!Double.isNaN(record.readAt(one, of, step, -1))) {
            record.read(one, of, step, -1, Double.NaN, false);
            charges.touch(one, step);
          }
        }
      }
    }
  }

  private void setOwn(double[] rows, int[] members, int width) {
    int count = width - 2;
    double[] all = Arrays.copyOf(own.get(), record.members.size() * count);
    Arrays.fill(all, own.get().length, all.length, Double.NaN);
    for (int at = 0; at < rows.length; at += width) {
      System.arraycopy(rows, at + 2, all, members[(int) rows[at]] * count, count);
    }
    own.set(all);
  }

  /** What the session's baseline would have lost in the charged steps. It must have one. */
  public double baselineLoss() {
    if (Double.isNaN(baselineLoss)) {
      baselineLoss = new RuleRun(this, requireNonNull(settings.baseline())).onRecord();
    }
    return baselineLoss;
  }

  /** The steps whose loss was no number, since this was last asked. */
  List<String> failures() {
    return charges.failures();
  }

  /** About the most memory that an input can add to {@link #bytes}. */
  public long growth(Input.Timed input) {
    Entry entry = Entry.of(input);
    int width = width(entry);
    double[] values = input.values();
    long members =
        record.members.size()
            + input.keys().stream().filter(key -> !record.members.has(key)).count();
    if (entry == Entry.START || entry == Entry.ERASED) {
      return 0;
    }
    long blocks =
        IntStream.range(0, values.length / width)
            .map(row -> Math.floorDiv((int) values[row * width + 1], record.blockSteps()))
            .distinct()
            .count();
    return 16L * values.length
        + 8L
            * blocks
            * record.blockSteps()
            * (input.keys().equals(List.of("")) ? 1 : members)
            * (entry == Entry.DECISIONS ? record.decisions.size() + 1 : record.series);
  }

  @Override
  public ClockEngine start() {
    return this;
  }

  @Override
  protected void restored() {
    baselineLoss = Double.NaN;
    record.abandon();
    charges.forget();
  }

  @Override
  public void tryOut(double usualLoss) {
    int step = Math.max(0, record.losses.lastBefore(-1, Integer.MAX_VALUE));
    record
        .each()
        .limit(1)
        .forEach(
            member ->
                new Decider(this, RecordView.of(record, timeline(), step))
                    .prospect(member, controllers.under(parametersOf(member))));
  }

  @Override
  public void noteRedecided() {}

  @Override
  public Engine withRounds() {
    throw new InvalidInputException(NO_ROUNDS);
  }

  @Override
  public long round() {
    return 1;
  }

  @Override
  public Charge total() {
    double loss = record.totalLoss();
    return new Charge(loss, loss, 0);
  }

  @Override
  public double[] parameters() {
    return changed.get();
  }

  @Override
  public FlatForm flatForm() {
    return new FlatForm(0, record.signals, features.size());
  }

  @Override
  public long numbersPerStep() {
    // It goes in powers of four, as each change of it makes a checkpoint.
    return 1L
        << (65 - Long.numberOfLeadingZeros(Math.max(1000, (long) largestInput.scalar())) & ~1);
  }

  @Override
  public long bytes() {
    return 40_000
        + state.rowBytes()
        + 8L * own.get().length
        + record.members.size()
            * (400 + (cadence().seconds() < Timeline.DAY ? 8_000L * record.signals : 0));
  }

  @Override
  public long mostGrowth() {
    return Runtime.getRuntime().maxMemory() / 8;
  }
}
