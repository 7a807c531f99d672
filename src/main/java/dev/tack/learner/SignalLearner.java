package dev.tack.learner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Parameters;
import dev.tack.learn.control.Planners;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.forecast.SeriesShape;
import dev.tack.learn.scenario.AutoScenarios;
import dev.tack.learn.scenario.MeanScenario;
import dev.tack.learn.signals.ScenarioPlayer;
import dev.tack.learn.signals.ScenarioView;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import java.util.List;
import java.util.Map;

/**
 * An online learner on a formula model with signals: it gives an action for any step and state, and
 * is told the round's signals afterwards. Signals come step by step, each step's in the model's
 * order. A call that throws changes nothing. An instance serves one thread at a time.
 */
@PublicApi
public final class SignalLearner {
  private final FormulaModel source;
  private final Engine engine;

  private SignalLearner(FormulaModel model, Settings settings) {
    if (model.signals().isEmpty()) {
      throw new InvalidInputException("This model has no signals. Play its toMdp() with Learner.");
    }
    source = model;
    engine = engine(model.declare(SizeLimits.NONE), new Planners(model), settings);
  }

  /** A learner at round 1. It takes auto, or one of the planners. */
  public static SignalLearner start(FormulaModel model, Settings settings) {
    SignalLearner learner = new SignalLearner(model, settings);
    learner.engine.start();
    return learner;
  }

  /**
   * A learner that goes on exactly from a {@link #snapshot} of one with the same model and
   * settings.
   */
  public static SignalLearner resume(FormulaModel model, Settings settings, double[][] snapshot) {
    SignalLearner learner = new SignalLearner(model, settings);
    new Snapshots(learner.engine).restore(snapshot, false);
    return learner;
  }

  /** An engine with no state yet. It refuses settings that cannot apply. */
  @Internal
  public static Engine engine(Mdp names, Planners planners, Settings settings) {
    if (settings.algorithm().fromPaper()) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " needs fixed transitions, and here the signals move the state. These work: auto,"
              + " greedy, follow-the-leader, fading-leader.");
    }
    if (settings.partial()) {
      throw new InvalidInputException(
          "A formula model with signals cannot have partial feedback: every signal is needed to"
              + " follow its state.");
    }
    settings.requireKnownTransitions();
    int features = settings.features().size();
    SeriesShape shape = new SeriesShape(names.pricing().signals().size(), names.horizon());
    double span =
        settings.algorithm() == Algorithm.GREEDY
            ? 1
            : settings.algorithm() == Algorithm.FADING_LEADER
                ? settings.fadingMemory()
                : Double.POSITIVE_INFINITY;
    return new Engine(
        names,
        features,
        state ->
            new ScenarioPlayer(
                planners,
                features,
                settings.algorithm() == Algorithm.AUTO
                    ? new AutoScenarios(
                        shape,
                        features,
                        requireNonNullElse(settings.period(), 0),
                        state.scope("source"))
                    : new MeanScenario(shape, span, state.scope("source")),
                state.scope("learner")));
  }

  private ScenarioView view() {
    return (ScenarioView) engine.view();
  }

  /**
   * Changes some of the model's parameters, from the open round on. What was learnt of the signals
   * stays.
   */
  public void set(Map<String, Double> parameters) {
    double[] values = source.formulas().parameters.read(parameters);
    Parameters.blame(
        parameters,
        () ->
            source
                .under(Parameters.merged(values, engine.parameters()), SizeLimits.ofHeap())
                .declare(SizeLimits.ofHeap()));
    engine.take(List.of(Input.Context.of(round(), null, null).setting(values)));
  }

  /** The open round, from 1. */
  public long round() {
    return engine.round();
  }

  /** The action variables' values in a step, from 0, and a state such as {@code charge=3.27}. */
  public Map<String, Double> action(int step, String state) {
    Formulas model = view().model();
    if (step < 0 || step >= model.horizon) {
      throw new InvalidInputException(
          "step is " + step + ". Steps go from 0 to " + (model.horizon - 1) + ".");
    }
    return model.actions.byName(
        model.actions.point(view().action(step, model.states.parse("state", state))));
  }

  /**
   * Decides the open round anew with its known signals, or with a forecast. NaN is a value that is
   * not known.
   */
  public void hint(double[] signals) {
    engine.take(List.of(Input.Context.of(round(), new Costs.Signals(signals.clone()), null)));
  }

  /** Says where the open round starts. */
  public void startIn(String state) {
    engine.take(
        List.of(
            Input.Context.of(round(), null, null)
                .startingAt(view().model().states.parse("state", state))));
  }

  /** Closes the open round, and returns what its policy lost. */
  public double observe(double[] signals) {
    return requireNonNull(
            engine.take(Input.closing(round(), new Costs.Signals(signals.clone()), null)))
        .charge()
        .expectedLoss();
  }

  /** The whole state. The arrays are shared and must not be written to. */
  public double[][] snapshot() {
    return new Snapshots(engine).take();
  }
}
