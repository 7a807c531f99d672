package dev.tack.learn.scenario;

import dev.tack.formula.Formulas;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a round starts. With {@code carry} that is where the last one ended, which is assumed while
 * that one's signals have not come.
 */
final class CarriedState {
  private final Formulas model;

  /**
   * Of a round: the start that it was given, as a distribution over the grid; and the position that
   * was assumed for it.
   */
  private final Slot given;

  private final Slot assumed;

  /** Where the last round that was played is expected to end. */
  private final Slot expected;

  /**
   * The newest round whose signals have come, where it ended, and how many rounds had been missing
   * before it.
   */
  private final Slot settled;

  private final Slot end;
  private final Slot missing;

  /**
   * How often the state was carried over missing rounds, and the last round that it happened to.
   */
  private final Slot gaps;

  CarriedState(Formulas model, StateStore state) {
    this.model = model;
    given = state.ofRound().slot("given");
    assumed = state.ofRound().slot("assumed");
    expected = state.slot("expected");
    settled = state.slot("settled");
    end = state.slot("end");
    missing = state.slot("missing");
    gaps = state.slot("gaps");
  }

  /** Takes the open round's start; empty if it names none. */
  void open(double[] start) {
    given.set(start);
    assumed.set(expected.get());
  }

  /** Whether the round's start is the same for every policy. */
  boolean isFixed(Round round) {
    return !model.carry || !given.isEmpty() || round.number() == 1;
  }

  double[] position(Round round) {
    return !given.isEmpty()
        ? Stepper.position(model, given.get())
        : isFixed(round)
            ? Stepper.start(model)
            : settled.scalar() == round.number() - 1 ? end.get() : assumed.get();
  }

  void expect(double[] position) {
    expected.set(position);
  }

  void ended(Round round, double[] position) {
    if (round.number() > settled.scalar()) {
      if (round.onCalendar() - round.number() > missing.scalar() && !isFixed(round)) {
        gaps.set(gaps.scalar() + 1, (double) round.number());
      }
      settled.set((double) round.number());
      end.set(position);
      missing.set((double) (round.onCalendar() - round.number()));
    }
  }

  List<String> warnings(Round open) {
    List<String> warnings = new ArrayList<>();
    if (!isFixed(open) && settled.scalar() != open.number() - 1) {
      warnings.add(
          String.format(
              "Round %s has had no signals, so round %s is taken to start where it would have ended"
                  + " on its forecast. Give the true state as start in PUT /hint.",
              open.number() - 1, open.number()));
    }
    if (!gaps.isEmpty()) {
      warnings.add(
          String.format(
              "The times show %s gaps, the last before round %s. The state was carried over them as"
                  + " it stood. After a gap, give the true state as start.",
              (long) gaps.scalar(), (long) gaps.get()[1]));
    }
    return warnings;
  }
}
