package dev.tack.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.auto.Auto;
import dev.tack.evaluation.Outcome;
import dev.tack.learner.Settings;
import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.mdp.Plan;
import dev.tack.paper.Ensemble;
import dev.tack.projection.Polytope;
import dev.tack.projection.SolverCounts;
import dev.tack.sparse.Lazy;
import dev.tack.sparse.Vectors;
import dev.tack.state.SavedState;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Forecast;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Leader;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.Round;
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
  private final Slot opened = state.slot("opened");
  private final Slot release = state.slot("release");
  private final OpenRound known = new OpenRound(state.scope("round"));

  private final Slot forms = state.slot("forms");

  private final Ledger ledger;
  private final Strategy strategy;
  private Supplier<Conditions> conditions = new Lazy<>(this::findConditions);
  private Supplier<double[]> policy = new Lazy<>(this::declare);

  /** An engine with no state. Call {@link #start}, {@link #load} or {@link #reset} next. */
  public Engine(Polytope polytope, Settings settings) {
    this.polytope = polytope;
    this.settings = settings;
    model = polytope.model();
    rules = new InputRules(model, settings);
    ledger = new Ledger(model, state.scope("ledger"));
    strategy = compose(polytope, settings, state.scope("learner"));
  }

  private static Strategy compose(Polytope polytope, Settings settings, StateStore state) {
    Model model = polytope.model();
    if (model.live().pairs() == 0) {
      return new Leader(model, 1, state);
    }
    settings.algorithm().requireFits(model.kind());
    return switch (settings.algorithm()) {
      case AUTO -> new Auto(polytope, settings, state);
      case GREEDY -> new Leader(model, 1, state);
      case FOLLOW_THE_LEADER -> new Leader(model, Double.POSITIVE_INFINITY, state);
      case FADING_LEADER -> new Leader(model, settings.fadingMemory(), state);
      default -> Ensemble.of(polytope, settings, state);
    };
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
   * Applies the inputs of one step, and then decides the open round. If it throws, {@link #reset}
   * it to an earlier mark.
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
    for (Input input : inputs) {
      if (input instanceof Input.Feedback feedback) {
        settlement = settle(feedback, byRelease, recorded);
      } else if (input instanceof Input.Open) {
        opened.set(opened.scalar() + 1);
        known.clear();
      } else if (input instanceof Input.Context context) {
        known.merge(context);
      }
    }
    release.set(byRelease);
    decide();
    return settlement;
  }

  private Settlement settle(Input.Feedback feedback, int byRelease, @Nullable Outcome recorded) {
    Loss loss = feedback.costs().toLoss(model);
    Outcome outcome = ledger.play(strategy.occupancy(), this::played, loss);
    Settlement settlement = new Settlement(outcome, strategy.weights(), known.facts(round()));
    ledger.book(requireNonNullElse(recorded, outcome));
    forms.set(formsGiven().with(feedback, model.mdp()).toNumbers());
    strategy.played();
    strategy.learn(new Round(round(), byRelease), loss);
    return settlement;
  }

  private void decide() {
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
    policy = new Lazy<>(this::declare);
  }

  private Conditions findConditions() {
    return known.facts(round()).conditions(model);
  }

  private Round openRound() {
    return new Round(round(), (int) release.scalar());
  }

  /** The declared policy as far as it bears on the round's loss. */
  private double[] played() {
    return ledger.outsideLive() || conditions.get().closesAny()
        ? policy()
        : model.toDeclared(strategy.policy());
  }

  private double[] declare() {
    Conditions today = conditions.get();
    Outlook outlook = strategy.outlook(openRound());
    if (outlook == null && today.closesAny()) {
      outlook = new Outlook(Vectors.filled(model.mdp().pairs(), 1), model.planner().fast());
    }
    try {
      if (outlook != null && model.choosesOutside()) {
        Plan plan =
            today.closesAny()
                ? today.replan(model.bounded(model.toLive(outlook.loss())), outlook.plan())
                : outlook.plan();
        return today.withoutClosed(
            model.toDeclared(strategy.policy(), today.penalised(outlook.loss()), plan));
      }
    } catch (NotConvergedException failure) {
      SolverCounts.recordFailedPlan();
    }
    return today.withoutClosed(model.toDeclared(strategy.policy()));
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
    return (long) opened.scalar() + 1;
  }

  /** The open round's declared policy. It must not be written to. */
  public double[] policy() {
    return policy.get();
  }

  /** The open round's occupancy measure, over live pairs. It must not be written to. */
  public double[] occupancy() {
    return strategy.occupancy();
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
    if (settings.algorithm().fromPaper() && opened.scalar() > settings.plannedRounds()) {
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

  /** An estimate of the memory of its state, known before it takes any. */
  public long bytes() {
    return 8L * strategy.vectors() * model.live().pairs()
        + 16L * model.mdp().pairs() * model.mdp().steps()
        + 4096;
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
