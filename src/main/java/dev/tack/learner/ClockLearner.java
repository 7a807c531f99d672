package dev.tack.learner;

import dev.tack.api.PublicApi;
import dev.tack.formula.FormulaModel;
import dev.tack.formula.Parameters;
import dev.tack.learn.clock.ClockCalls;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.learn.clock.Controllers;
import dev.tack.learn.clock.TimedValues;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Input;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A learner on a model with {@code every}: it is told readings and forecasts by their time, and
 * gives the action for a step. It has measurements behind it, and no guarantee. A call that throws
 * changes nothing. An instance serves one thread at a time.
 */
@PublicApi
public final class ClockLearner {
  private final ClockEngine engine;
  private List<String> warnings = List.of();

  private ClockLearner(FormulaModel model, ZoneId zone, List<String> features) {
    if (model.formulas().cadence == null) {
      throw new InvalidInputException(
          "This model is not on a clock. Give it a step, as in every: 30m.");
    }
    engine =
        new ClockEngine(
            new Controllers(model),
            new ClockSettings(zone, List.of(), null),
            List.copyOf(features));
  }

  /**
   * A learner that has been told nothing. Features are numbers that are known ahead, and help to
   * forecast the signals.
   */
  public static ClockLearner start(FormulaModel model, ZoneId zone, String... features) {
    return new ClockLearner(model, zone, List.of(features));
  }

  /**
   * Takes what was read in the step that holds a time. Another value for the same time is a
   * correction.
   */
  public void tell(Instant time, Map<String, Double> readings) {
    call(calls -> calls.readings(row(time, readings)));
  }

  /** Takes known signals, forecasts of the others, or features, for the step that holds a time. */
  public void forecast(Instant time, Map<String, Double> forecasts) {
    call(
        calls -> {
          calls.forecasts(row(time, forecasts));
          return calls;
        });
  }

  /** The action for the step that holds a time, from the readings before that step. */
  public Map<String, Double> decide(Instant time, Map<String, Double> state) {
    return engine
        .model()
        .actions
        .byName(
            call(calls ->
                    calls.decide(
                        time.getEpochSecond(),
                        List.of(new ClockCalls.Asked("", state, Map.of())),
                        false))
                .actions()
                .get(0));
  }

  /** Changes some of the model's parameters, from now on. */
  public void set(Map<String, Double> parameters) {
    double[] values = engine.model().parameters.read(parameters);
    engine.controllers.under(Parameters.merged(values, engine.parameters()));
    engine.take(List.of(Input.Context.of(1, null, null).setting(values)));
  }

  /** What the last call had to warn of, such as readings that have stopped. */
  public List<String> warnings() {
    return warnings;
  }

  /** The loss of all steps that have a decision and their readings. */
  public double cumulativeLoss() {
    return engine.record.totalLoss();
  }

  private List<TimedValues> row(Instant time, Map<String, Double> given) {
    List<String> names = engine.series();
    double[] values = Vectors.filled(names.size(), Double.NaN);
    given.forEach(
        (name, value) -> {
          if (!names.contains(name)) {
            throw new InvalidInputException(
                Words.quote(name) + " is no signal or feature. " + Suggestions.advice(name, names));
          }
          values[names.indexOf(name)] = value;
        });
    return List.of(new TimedValues("", time.getEpochSecond(), 0, values, false));
  }

  private <T> T call(Function<ClockCalls, T> work) {
    StateStore.Mark before = engine.mark();
    try {
      ClockCalls calls = new ClockCalls(engine, input -> engine.take(List.of(input)), bytes -> {});
      T result = work.apply(calls);
      warnings = calls.warnings();
      return result;
    } catch (RuntimeException | Error failure) {
      engine.reset(before);
      throw failure;
    }
  }
}
