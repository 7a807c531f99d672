package dev.tack.service.api.clock;

import dev.tack.formula.Formulas;
import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.clock.Decider;
import dev.tack.learn.record.ClockRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a session on a clock, as it went or as it is planned.
 *
 * @param member a fleet's keys
 * @param low what each signal stays above in nine scenarios of ten; likewise below {@code high}
 * @param loss absent until the step has a decision and all its readings
 * @param atLeast true if a signal was only a lower bound, and the step was charged as if that were
 *     its value
 */
record StepView(
    String time,
    @Nullable Map<String, String> member,
    Map<String, Double> signals,
    @Nullable Map<String, Double> low,
    @Nullable Map<String, Double> high,
    @Nullable Map<String, Double> state,
    @Nullable Map<String, Double> action,
    @Nullable Double loss,
    @Nullable Boolean atLeast) {

  static StepView planned(ClockEngine engine, Decider.PlannedStep step) {
    Formulas model = engine.model();
    return new StepView(
        engine.timeline().iso(step.step()),
        null,
        signals(model, step.signals()),
        step.low().length == 0 ? null : signals(model, step.low()),
        step.high().length == 0 ? null : signals(model, step.high()),
        model.states.byName(step.state()),
        model.actions.byName(step.action()),
        null,
        null);
  }

  static StepView onRecord(ClockEngine engine, int member, int step) {
    ClockRecord record = engine.record;
    Formulas model = engine.model();
    ClockEngine.Decision decision = engine.decision(member, step);
    double loss = record.losses.get(member, step);
    return new StepView(
        engine.timeline().iso(step),
        member == 0 ? null : engine.settings.named(record.members.key(member)),
        signals(
            model,
            IntStream.range(0, record.signals)
                .mapToDouble(of -> record.value(member, of, step))
                .toArray()),
        null,
        null,
        decision == null ? null : model.states.byName(decision.state()),
        decision == null ? null : model.actions.byName(decision.action()),
        Double.isNaN(loss) ? null : loss,
        record.hasBound(member, step) ? Boolean.TRUE : null);
  }

  /** Those that have a value. */
  private static Map<String, Double> signals(Formulas model, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int of = 0; of < values.length; of++) {
      if (!Double.isNaN(values[of])) {
        named.put(model.signals.get(of), values[of]);
      }
    }
    return named;
  }
}
