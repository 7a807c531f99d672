package dev.tack.learn.clock;

import static java.util.Objects.requireNonNull;

import dev.tack.formula.Formulas;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.record.Members;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Charges each step that has a decision and its readings, by the formulas, from the state that was
 * given. A lower bound is charged as if it were the value. A step is charged anew whenever either
 * changes.
 */
final class Charges {
  private static final int FAILURES_KEPT = 6;

  private final ClockEngine engine;

  /** The members and steps that have changed, each as one number, by member first. */
  private final NavigableSet<Long> touched = new TreeSet<>();

  private final List<String> failures = new ArrayList<>();

  /** What plays the steps of the model that was last needed. */
  private @Nullable Formulas model;

  private @Nullable Stepper stepper;

  Charges(ClockEngine engine) {
    this.engine = engine;
  }

  void touch(int member, int step) {
    if (engine.record.isDecided(member, step)) {
      touchDecided(member, step);
    }
  }

  void touchDecided(int member, int step) {
    touched.add((long) member << 32 | Integer.toUnsignedLong(step));
  }

  void settle() {
    for (long cell : touched) {
      engine.record.set(
          engine.record.losses,
          (int) (cell >> 32),
          (int) cell,
          loss((int) (cell >> 32), (int) cell));
    }
    touched.clear();
  }

  private double loss(int member, int step) {
    double[] world = engine.world(member, step);
    if (world == null) {
      return Double.NaN;
    }
    ClockEngine.Decision decision = requireNonNull(engine.decision(member, step));
    Formulas under = engine.controllers.under(decision.parameters()).model();
    if (stepper == null || under != model) {
      model = under;
      stepper = new Stepper(under, false);
    }
    double loss = stepper.move(0, decision.state(), decision.action(), world, null).loss();
    if (!Double.isFinite(loss) && failures.size() < FAILURES_KEPT) {
      failures.add(
          engine.timeline().iso(step)
              + (member == 0 ? "" : " for " + Members.quote(engine.record.members.key(member))));
    }
    return Double.isFinite(loss) ? loss : Double.NaN;
  }

  List<String> failures() {
    List<String> since = List.copyOf(failures);
    failures.clear();
    return since;
  }

  void forget() {
    touched.clear();
    failures.clear();
  }
}
