package dev.tack.learn.signals;

import dev.tack.formula.Formulas;
import dev.tack.formula.Grid;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Where a round starts. With {@code carry} that is where the last one ended, which is assumed while
 * that one's signals have not come. Positions are kept {@link Stepper#portable}, as parameters may
 * move the grid between rounds.
 */
final class CarriedState {
  /** The model of the round whose slots are in place. */
  private final Supplier<Formulas> model;

  /** Of a round: the start that it was given, as a distribution over the grid. */
  private final Slot given;

  /** Of a round: the end of the one before, as far as that is known. */
  private final Slot assumed;

  /** Of a round: its number, while that end is only expected. */
  private final Slot guessing;

  /** The round that was settled last, if it was charged from an expected start. */
  private final Slot chargedOnGuess;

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

  CarriedState(Supplier<Formulas> model, StateStore state) {
    this.model = model;
    given = state.ofRound().slot("given");
    assumed = state.ofRound().slot("assumed");
    guessing = state.ofRound().slot("guessing");
    chargedOnGuess = state.slot("chargedOnGuess");
    expected = state.slot("expected");
    settled = state.slot("settled");
    end = state.slot("end");
    missing = state.slot("missing");
    gaps = state.slot("gaps");
  }

  /** Takes the open round's start; empty if it names none. */
  void open(Round round, double[] start) {
    guessing.set((double) round.number());
    given.set(start);
    assumed.set(expected.get());
  }

  /** Whether the round's start is the same for every policy. */
  boolean isFixed(Round round) {
    return !model.get().carry || !given.isEmpty() || round.number() == 1;
  }

  double[] position(Round round) {
    return !given.isEmpty()
        ? Stepper.position(model.get(), given.get())
        : isFixed(round)
            ? Stepper.start(model.get())
            : Stepper.placed(model.get(), carriedInto(round));
  }

  private double[] carriedInto(Round round) {
    return settled.scalar() == round.number() - 1 ? end.get() : assumed.get();
  }

  /** Fixes the open round's start as it is played, and takes where it is expected to end. */
  void expect(Round round, double[] position) {
    if (settled.scalar() == round.number() - 1) {
      assumed.set(end.get());
      guessing.clear();
    }
    expected.set(Stepper.portable(model.get(), position));
  }

  void ended(Round round, double[] reached) {
    double[] position = Stepper.portable(model.get(), reached);
    chargedOnGuess.set(isFixed(round) ? new double[0] : guessing.get());
    for (int place = 0; model.get().carry && place < guessing.rowCount(); place++) {
      if (Arrays.equals(guessing.row(place), new double[] {round.number() + 1.0})) {
        assumed.setRow(place, position);
        guessing.setRow(place, new double[0]);
      }
    }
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
    if (!isFixed(open)
        && model.get().draws.size() == 1
        && !Arrays.equals(position(open), carriedInto(open))) {
      Grid states = model.get().states;
      warnings.add(
          String.format(
              "The last round ended in %s, beyond the bounds that the parameters now set, so round"
                  + " %s starts in %s.",
              states.name(carriedInto(open)), open.number(), states.name(position(open))));
    }
    if (!chargedOnGuess.isEmpty()) {
      long round = (long) chargedOnGuess.scalar();
      warnings.add(
          String.format(
              "Round %s was charged from where round %s was expected to end, as that one's signals"
                  + " had not come. Its loss is an estimate, and so is the state that it left. Give"
                  + " the true state as start in PUT /hint.",
              round, round - 1));
    }
    if (!gaps.isEmpty()) {
      warnings.add(
          String.format(
              "The times show %s before round %s. The state was carried on as it stood. After a"
                  + " gap, give the true state as start.",
              gaps.scalar() == 1 ? "a gap" : (long) gaps.scalar() + " gaps, the last",
              (long) gaps.get()[1]));
    }
    return warnings;
  }
}
