package dev.tack.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Outcome;
import dev.tack.forecast.Forecaster;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Conditions;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Lazy;
import dev.tack.state.SavedState;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Forecast;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.FullStrategy;
import dev.tack.strategy.Loss;
import dev.tack.strategy.PartialStrategy;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;
import dev.tack.strategy.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A learner and the account of what it has lost, driven by {@link Input}s. The library, the server,
 * replays, imports and the commands all run this one loop.
 *
 * <p>The same inputs, in the same steps, give the same bits on any machine and with any number of
 * threads. One thread at a time may change an engine; several may read one that no longer changes.
 */
public final class Engine {
  private final Polytope polytope;
  private final Model model;
  private final Settings settings;
  private final InputRules rules;
  private final StateStore state = new StateStore();
  private final Rounds rounds = new Rounds(state, this::waitingBytes);
  private final Slot release = state.slot("release");
  private final OpenRound known = new OpenRound(state.scope("round").ofRound());

  private final Slot forms = state.slot("forms");

  private final Ledger ledger;
  private final Strategy strategy;
  private final Decision decision;
  private final Sightings sightings;
  private Supplier<Conditions> conditions = new Lazy<>(this::findConditions);

  /** An engine with no state. Call {@link #start}, {@link #load} or {@link #reset} next. */
  public Engine(Polytope polytope, Settings settings) {
    this.polytope = polytope;
    this.settings = settings;
    model = polytope.model();
    rules = new InputRules(model, settings);
    ledger = new Ledger(model, state.scope("ledger"));
    strategy = Strategies.of(polytope, settings, state.scope("learner"));
    decision = new Decision(model, strategy, state.scope("pinned"));
    sightings = new Sightings(model.mdp(), state);
  }

  /** Opens round 1, as the given release of Tack did. */
  public Engine start(int byRelease) {
    release.set(byRelease);
    strategy.start(openRound());
    decide();
    return this;
  }

  public InputRules rules() {
    return rules;
  }

  /**
   * Applies the inputs of one step, and then decides the open round, unless they concern a waiting
   * one. If it throws, {@link #reset} it to an earlier mark.
   *
   * @return what came of the feedback, if the step has any
   */
  public @Nullable Settlement apply(InputRules.Checked step) {
    return apply(step.inputs(), Round.THIS_RELEASE, null);
  }

  /** Checks and applies one step. If it throws, nothing has changed. */
  public @Nullable Settlement take(List<Input> inputs) {
    InputRules.Checked step = rules.check(inputs);
    StateStore.Mark before = mark();
    try {
      return apply(step);
    } catch (RuntimeException | Error failure) {
      reset(before);
      throw failure;
    }
  }

  /** Takes the usual step with declared vectors, which the caller may write to afterwards. */
  public Outcome close(double[] loss, double @Nullable [] nextHint) {
    Costs next = nextHint == null ? null : Costs.losses(nextHint.clone());
    return requireNonNull(take(Input.closing(round(), Costs.losses(loss.clone()), next))).outcome();
  }

  /** Applies a stored step. What it lost is history, and is taken as it was recorded. */
  public void replay(List<Input> inputs, int byRelease, Outcome recorded) {
    apply(inputs, byRelease, recorded);
  }

  private @Nullable Settlement apply(
      List<Input> inputs, int byRelease, @Nullable Outcome recorded) {
    Settlement settlement = null;
    boolean settled = false;
    boolean decides = inputs.isEmpty();
    for (Input input : inputs) {
      if (input instanceof Input.Feedback feedback) {
        settled = feedback.round() == round();
        if (settled) {
          play();
          settlement = settle(feedback, byRelease, recorded);
        } else {
          decision.pin();
          settlement = rounds.resume(feedback.round(), () -> settle(feedback, byRelease, recorded));
        }
      } else if (input instanceof Input.Open) {
        if (!settled && recorded == null) {
          rounds.requireRoom();
        }
        if (!settled) {
          play();
        }
        rounds.openNext(settled);
        known.clear();
        decides = true;
      } else if (input instanceof Input.Context context) {
        known.merge(context);
        decides = true;
      } else {
        rounds.giveUp(input.round());
      }
    }
    if (decides) {
      release.set(byRelease);
      decide();
    }
    return settlement;
  }

  /** Ends the open round's time for decisions. */
  private void play() {
    boolean whole = ledger.outsideLive() || conditions.get().closesAny();
    ledger.begin(decision.occupancy(), whole ? decision::policy : decision::livePart);
    strategy.played();
  }

  private Settlement settle(Input.Feedback feedback, int byRelease, @Nullable Outcome recorded) {
    Round round = rounds.arrived(feedback.round(), byRelease);
    double[] weights = strategy.weights();
    Loss loss;
    if (strategy instanceof PartialStrategy partial) {
      Seen seen = feedback.costs().seen(model.mdp());
      partial.observe(round, seen);
      sightings.add(seen);
      loss = Loss.of(model, seen.filled(model.mdp(), partial.estimate(round)));
    } else {
      loss = feedback.costs().toLoss(model);
      ((FullStrategy) strategy).learn(round, loss);
    }
    Outcome outcome = ledger.lost(loss);
    ledger.book(requireNonNullElse(recorded, outcome));
    forms.set(formsGiven().with(feedback, model.mdp()).toNumbers());
    return new Settlement(outcome, weights, known.facts(feedback.round()));
  }

  private void decide() {
    decision.unpin();
    forgetDerived();
    if (model.kind() == ModelKind.INFINITE_HORIZON && conditions.get().closesAny()) {
      conditions.get().requireWayFrom(ledger.mass());
    }
    Costs hint = known.hint();
    double[] features = requireNonNullElse(known.facts(round()).features(), new double[0]);
    strategy.decide(
        openRound(),
        new Foresight(
            hint == null ? null : hint.toLoss(model),
            features,
            conditions.get(),
            ledger.liveMass()));
  }

  private void forgetDerived() {
    conditions = new Lazy<>(this::findConditions);
    decision.renew(openRound(), conditions);
  }

  private Conditions findConditions() {
    return known.facts(round()).conditions(model);
  }

  private Round openRound() {
    return new Round(round(), (int) release.scalar());
  }

  /** The distribution over declared states that the open round starts in. */
  public double[] start() {
    return model.kind() == ModelKind.INFINITE_HORIZON ? ledger.mass() : conditions.get().start();
  }

  /** The open round's features and conditions. */
  public Input.Context facts() {
    return known.facts(round());
  }

  public FormsGiven formsGiven() {
    return FormsGiven.of(forms.get());
  }

  /** The open round, from 1. */
  public long round() {
    return rounds.open();
  }

  public Rounds rounds() {
    return rounds;
  }

  /** The open round's declared policy. It must not be written to. */
  public double[] policy() {
    return decision.policy();
  }

  /** The open round's occupancy measure, over live pairs. It must not be written to. */
  public double[] occupancy() {
    return decision.occupancy();
  }

  /**
   * Under partial feedback, what each declared pair is taken to cost, perhaps step by step; else
   * empty.
   */
  public double[] estimate() {
    return strategy instanceof PartialStrategy partial
        ? partial.estimate(openRound())
        : new double[0];
  }

  /** Under partial feedback, how often each declared pair was seen. */
  public double[] sightings() {
    return sightings.counts();
  }

  /** The sums over all closed rounds. */
  public Outcome total() {
    return ledger.total();
  }

  /** What the learner expects of the open round; null unless it forecasts, and has seen a loss. */
  public @Nullable Forecast forecast() {
    return strategy.forecast(openRound());
  }

  public Experts experts() {
    return new Experts(strategy);
  }

  /** The parameters that were worked out from the MDP, the settings and the losses. */
  public Map<String, Double> parameters() {
    return strategy.parameters();
  }

  /** Reasons why the algorithm's guarantee does not hold. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(strategy.warnings());
    if (settings.algorithm().fromPaper() && round() - 1 > settings.plannedRounds()) {
      warnings.add(
          "The "
              + settings.plannedRounds()
              + " planned rounds are over. The learner goes on with the same parameters, but its"
              + " guarantee has run out.");
    }
    return warnings;
  }

  public Polytope polytope() {
    return polytope;
  }

  public Settings settings() {
    return settings;
  }

  /**
   * An estimate of the memory of its state. All but its seasons and waiting rounds is known before
   * it takes any.
   */
  public long bytes() {
    Mdp mdp = model.mdp();
    return 8L * strategy.vectors() * model.live().pairs()
        + 16L * mdp.pairs() * mdp.steps()
        + (settings.algorithm() == Algorithm.AUTO
            ? Forecaster.bytes(
                mdp.pairs(),
                mdp.pricing().signals().size(),
                mdp.steps(),
                settings.features().size())
            : 0)
        + state.rowBytes()
        + 4096;
  }

  /** About the most that seasons and waiting rounds add to {@link #bytes}. */
  public long mostGrowth() {
    return Forecaster.MOST_SEASON_BYTES + rounds.mostWaiting() * waitingBytes();
  }

  /** About what a waiting round takes. */
  private long waitingBytes() {
    return 4L * Math.min(64, strategy.vectors()) * model.live().pairs()
        + 16L * model.mdp().pairs() * model.mdp().steps()
        + 16_384;
  }

  /** The present state, at almost no cost, for {@link #reset} on an engine like this one. */
  public StateStore.Mark mark() {
    return state.mark();
  }

  public Engine reset(StateStore.Mark mark) {
    state.reset(mark);
    forgetDerived();
    return this;
  }

  /** The present state by name, for {@link #load} in this or a later release. */
  public SavedState save() {
    return state.save();
  }

  public Engine load(SavedState saved) {
    state.load(saved);
    forgetDerived();
    return this;
  }
}
