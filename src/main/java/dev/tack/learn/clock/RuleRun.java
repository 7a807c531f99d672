package dev.tack.learn.clock;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Formulas;
import dev.tack.formula.Rule;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.record.ClockRecord;
import dev.tack.learn.record.Members;
import dev.tack.mdp.InvalidInputException;
import dev.tack.numeric.Checkup;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Plays a user's rule for one member, step by step, from a state of its own. It serves one thread.
 */
public final class RuleRun {
  private final ClockEngine engine;
  private Rule rule;
  private @Nullable Stepper stepper;
  private double[] parameters = new double[0];

  public RuleRun(ClockEngine engine, String rule) {
    this.engine = engine;
    this.rule = Rule.parse(rule, engine.controllers.source());
  }

  /** The uniform number that draws a step's outcomes. All who play that step get the same. */
  public static DoubleSupplier chance(int member, int step) {
    return () ->
        new SplittableRandom((long) member << 32 | Integer.toUnsignedLong(step)).nextDouble();
  }

  /**
   * Plays a step that has all its signals. It refuses an action that the model does not take, and
   * names the step.
   */
  public Stepper.Walk play(int member, int step, double[] state, double[] world, double[] under) {
    Formulas model = engine.controllers.under(under).model();
    if (stepper == null || !Arrays.equals(under, parameters)) {
      parameters = under;
      rule = rule.under(under);
      stepper = new Stepper(model, true);
    }
    double[] given = Arrays.copyOf(world, world.length + rule.means().size());
    for (int i = 0; i < rule.means().size(); i++) {
      given[world.length + i] = mean(member, step, rule.means().get(i));
    }
    double[] from = model.states.nearest(state);
    try {
      return stepper.move(0, from, rule.action(0, from, given), world, chance(member, step));
    } catch (InvalidInputException failed) {
      throw new InvalidInputException(
          "The rule cannot be played at "
              + engine.timeline().iso(step)
              + (member == 0 ? "" : " for " + Members.quote(engine.record.members.key(member)))
              + ". "
              + failed.getMessage());
    }
  }

  /** Over those of the steps that have a value; 0 if none has. */
  private double mean(int member, int step, Rule.Mean mean) {
    double sum = 0;
    int count = 0;
    for (int at = step - mean.steps(); at < step; at++) {
      double value = engine.record.value(member, mean.signal(), at);
      sum += Double.isNaN(value) ? 0 : value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return sum / Math.max(1, count);
  }

  /**
   * What the rule would have lost in the steps that the session has been charged for. Each member
   * starts where its first such step did.
   */
  double onRecord() {
    ClockRecord record = engine.record;
    int from = record.losses.from();
    int to = record.losses.to();
    double lost = 0;
    for (int member : record.each().toArray()) {
      Checkup.run();
      double[] state = null;
      for (int step = from; step < to; step++) {
        if (!Double.isNaN(record.losses.get(member, step))) {
          ClockEngine.Decision decision = requireNonNull(engine.decision(member, step));
          Stepper.Walk walk =
              play(
                  member,
                  step,
                  requireNonNullElse(state, decision.state()),
                  requireNonNull(engine.world(member, step)),
                  decision.parameters());
          state = walk.end();
          lost += walk.loss();
        }
      }
    }
    return lost;
  }
}
