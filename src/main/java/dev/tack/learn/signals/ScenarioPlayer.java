package dev.tack.learn.signals;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Formulas;
import dev.tack.learn.control.Planners;
import dev.tack.learn.control.ScenarioPlanner;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.engine.Player;
import dev.tack.learn.engine.PlayerView;
import dev.tack.learn.meta.AdaHedge;
import dev.tack.learn.meta.HintTrust;
import dev.tack.learn.record.RoundRecord;
import dev.tack.learn.scenario.ScenarioSource;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Parallel;
import dev.tack.numeric.Vectors;
import dev.tack.round.Charge;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a formula model with signals. Signals do not depend on what is done, so once they have
 * come, every expert's plan can be scored on them exactly. AdaHedge weighs the experts' action
 * values, and the least of their mean decides.
 */
public final class ScenarioPlayer implements Player {
  /** The rounds that the weights look back. Set by trial. */
  private static final double SPAN = 64;

  private final Planners planners;

  /** As its text has it. Parameters change neither its signals, its horizon nor carry. */
  private final Formulas model;

  private final SignalRules rules;
  private final ScenarioSource source;
  private final CarriedState carried;
  private final KnownSignals published;
  private final AdaHedge hedge;
  private final HintTrust hints;
  private final List<Expert> experts;

  /** Of a round: the mean plan, the signals that were known and expected, and the weights. */
  private final Slot plan;

  private final Slot known;
  private final Slot expected;
  private final Slot weights;
  private final Slot trusted;
  private final Slot handicap;

  /** Of a round: the values of the parameters that were changed. */
  private final Slot parameters;

  /** The values under which the experts last looked beyond a round. */
  private final Slot lookedUnder;

  private Round open = new Round(1);

  /**
   * One expert's state: its plan of a round; with carry, the values that it ends on and will end
   * on, and where its own play has led.
   */
  private record Expert(Slot plan, Outlook beyond, Slot nextBeyond, Slot position) {}

  public ScenarioPlayer(Planners planners, int features, ScenarioSource source, StateStore state) {
    this.planners = planners;
    this.source = source;
    model = planners.model();
    parameters = state.ofRound().slot("parameters");
    lookedUnder = state.slot("lookedUnder");
    rules = new SignalRules(model, features);
    carried = new CarriedState(() -> planner().model, state.scope("carried"));
    published = new KnownSignals(model, state.scope("published"));
    List<String> ids = source.experts().stream().map(Report.Member::id).toList();
    hedge = new AdaHedge(SPAN, 1, ids, state.scope("hedge"));
    hints = new HintTrust(ids, state.scope("hintTrust"));
    experts =
        ids.stream()
            .map(state::scope)
            .map(
                own ->
                    new Expert(
                        own.ofRound().slot("plan"),
                        new Outlook(own.slot("beyond")),
                        own.slot("nextBeyond"),
                        own.slot("position")))
            .toList();
    StateStore round = state.scope("decided").ofRound();
    plan = round.slot("plan");
    known = round.slot("known");
    expected = round.slot("expected");
    weights = round.slot("weights", ids, 0);
    trusted = round.slot("trusted", ids, 0);
    handicap = round.slot("handicap", ids, Double.POSITIVE_INFINITY);
  }

  /** The planner of the round whose slots are in place. */
  private ScenarioPlanner planner() {
    return planners.under(parameters.get());
  }

  @Override
  public void check(List<Input> step) {
    step.forEach(input -> input.handle(rules));
  }

  @Override
  public void start() {}

  @Override
  public void decide(Round round, Input.Context context, boolean replayed) {
    restored(round, context);
    parameters.set(context.changedParameters());
    ScenarioPlanner planner = planner();
    if (!Arrays.equals(parameters.get(), lookedUnder.get())) {
      lookedUnder.set(parameters.get());
      experts.forEach(expert -> expert.beyond.clear());
    }
    carried.open(round, context.startOn(planner.model.states));
    double[] hint = context.hint() == null ? new double[0] : rules.bySteps(context.hint());
    Costs promised = context.certainPart();
    double[] sure =
        IntStream.range(0, hint.length)
            .mapToDouble(
                i ->
                    model.known.get(i % model.signals.size())
                        ? hint[i]
                        : promised == null
                            ? Double.NaN
                            : promised.values()[i % promised.values().length])
            .toArray();
    boolean forecasts = !Arrays.equals(sure, hint);
    known.set(sure);
    List<@Nullable Scenarios> offered =
        source.scenarios(
            round,
            forecasts ? hint : new double[0],
            requireNonNullElse(context.features(), new double[0]),
            planner.mostScenarios());
    double[][] means = new double[experts.size()][];
    Parallel.run(
        experts.size(),
        (double) planner.cost(),
        e -> {
          Expert expert = experts.get(e);
          Scenarios own = offered.get(e);
          expert.plan.clear();
          expert.nextBeyond.clear();
          if (own != null) {
            Scenarios scenarios = own.given(sure);
            ScenarioPlanner.Plan made =
                planner.plan(scenarios, expert.beyond.after(round, source.period(e)));
            expert.plan.set(made.actionValues());
            expert.nextBeyond.set(model.carry ? made.startValuesAboveLeast() : new double[0]);
            means[e] = scenarios.mean();
          }
        });
    handicap.set(
        experts.stream()
            .mapToDouble(expert -> expert.plan.isEmpty() ? Double.POSITIVE_INFINITY : 0)
            .toArray());
    trusted.set(hedge.weights(handicap.get()));
    weights.set(
        hints.decide(
            trusted.get(), forecasts && experts.size() > 1 && !source.trustsHint(), false));
    plan.set(
        Vectors.mix(
            weights.get(),
            experts.stream().map(expert -> expert.plan.get()).toArray(double[][]::new),
            experts.get(0).plan.get().length));
    expected.set(Vectors.mix(weights.get(), means, means[0].length));
  }

  @Override
  public void play() {
    if (model.carry) {
      for (int e = 0; e < experts.size(); e++) {
        // One that has slept takes up where the first stands.
        Expert planned = experts.get(experts.get(e).plan.isEmpty() ? 0 : e);
        experts.get(e).beyond.add(open, source.period(e), planned.nextBeyond.get());
      }
      carried.expect(open, expectedEnd(carried.position(open)));
    }
  }

  /**
   * Where the open round ends on its forecast. If it cannot be played and would never leave its
   * start, that is the model's start, as all later rounds would fail too.
   */
  private double[] expectedEnd(double[] from) {
    Formulas model = planner().model;
    Stepper stepper = new Stepper(model, false);
    Stepper.Policy policy = stepper.following(plan.get(), expected.get());
    double[] end = stepper.walk(policy, from, expected.get()).end();
    try {
      return Arrays.equals(end, from)
          ? new Stepper(model, true).walk(policy, from, expected.get()).end()
          : end;
    } catch (InvalidInputException stuck) {
      return Stepper.start(model);
    }
  }

  /** A late round changes nothing that the open round's plan is read from. */
  @Override
  public void holdDecision() {}

  @Override
  public Charge learn(Round round, Costs costs) {
    double[] signals = rules.bySteps(costs);
    double[] from = carried.position(round);
    Formulas model = planner().model;
    Stepper.Walk played = played(round, from, signals);
    Stepper stepper = new Stepper(model, false);
    double[] losses = new double[experts.size()];
    for (int e = 0; e < losses.length; e++) {
      Expert expert = experts.get(e);
      Stepper.Walk own =
          expert.plan.isEmpty() || losses.length == 1
              ? played
              : stepper.walk(
                  stepper.following(expert.plan.get(), signals),
                  carried.isFixed(round) || round.age() > 0 || expert.position.isEmpty()
                      ? from
                      : Stepper.placed(model, expert.position.get()),
                  signals);
      losses[e] = Math.max(-1e280, Math.min(1e280, own.loss()));
      if (model.carry && round.age() == 0) {
        expert.position.set(Stepper.portable(model, own.end()));
      }
    }
    hedge.update(handicap.get(), trusted.get(), losses);
    hints.learn(losses);
    source.learn(round, signals);
    published.settle(round, known.get(), signals);
    carried.ended(round, played.end());
    return new Charge(played.loss(), played.loss(), 0);
  }

  private Stepper.Walk played(Round round, double[] from, double[] signals) {
    Stepper exact = new Stepper(planner().model, true);
    try {
      return exact.walk(exact.following(plan.get(), signals), from, signals, round.number());
    } catch (InvalidInputException failed) {
      throw carried.isFixed(round)
          ? failed
          : new InvalidInputException(
              failed.getMessage()
                  + " To go on, give another start with PUT /hint, or leave the round waiting with"
                  + " POST /rounds.");
    }
  }

  @Override
  public void restored(Round round, Input.Context context) {
    open = round;
  }

  @Override
  public PlayerView view() {
    ScenarioPlanner planner = planner();
    return new ScenarioView(
        planner,
        rules,
        plan.get(),
        known.get(),
        expected.get(),
        carried.position(open),
        weights.get(),
        new Report(
            source::experts,
            Map.of("mostScenarios", (double) Math.min(RoundRecord.ROUNDS, planner.mostScenarios())),
            Stream.concat(carried.warnings(open).stream(), published.warnings()).toList(),
            source::forecast),
        published.lacking(open, known.get()),
        memory(planner.model));
  }

  private PlayerView.Memory memory(Formulas model) {
    long table = 8L * model.horizon * model.states.size() * model.actions.size();
    PlayerView.Memory own = source.memory();
    long plans = (experts.size() + 1) * table + 16L * model.horizon * model.signals.size() + 4096;
    return new PlayerView.Memory(
        own.fixed() + plans + table,
        own.mostRows()
            + (model.parameters.isEmpty()
                ? 0
                : 8L * (experts.size() + 1) * Formulas.MOST_CASES_A_ROUND)
            + (model.carry ? experts.size() * Outlook.MOST_BYTES : 0),
        own.waitingRound() + plans);
  }
}
