package dev.tack.learn.signals;

import dev.tack.formula.Formulas;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Words;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notices when a signal that is published ahead was not given, or turned out otherwise. */
final class KnownSignals {
  private final Formulas model;

  /** The round that was settled last, and for each signal whether it was lacking or wrong then. */
  private final Slot round;

  private final Slot lacked;
  private final Slot wrong;

  KnownSignals(Formulas model, StateStore state) {
    this.model = model;
    round = state.slot("round");
    lacked = state.slot("lacked");
    wrong = state.slot("wrong");
  }

  /** Compares what a round was decided on, which may be empty or have gaps, with what came. */
  void settle(Round settled, double[] given, double[] came) {
    round.set((double) settled.number());
    lacked.set(lackingIn(given));
    wrong.set(
        having(
            i ->
                given.length > 0
                    && Math.abs(given[i] - came[i]) > 1e-6 * Math.abs(given[i]) + 1e-12));
  }

  private double[] lackingIn(double[] given) {
    return having(i -> given.length == 0 || Double.isNaN(given[i]));
  }

  /** The known signals for which a test holds in any step. */
  private double[] having(IntPredicate test) {
    int count = model.signals.size();
    return model.known.stream()
        .filter(
            signal ->
                IntStream.range(0, model.horizon)
                    .anyMatch(step -> test.test(step * count + signal)))
        .asDoubleStream()
        .toArray();
  }

  /** Warnings about the round that was settled last. */
  Stream<String> warnings() {
    String decided = "Round " + (long) round.scalar() + " was decided ";
    return Stream.concat(
        names(lacked.get())
            .map(
                names ->
                    decided
                        + "on a forecast of "
                        + names
                        + ", which the model lists as known. Give it ahead with PUT /hint."),
        names(wrong.get())
            .map(
                names ->
                    decided
                        + "on other values of "
                        + names
                        + " than came. Check the hint's times and units, or take that signal out of"
                        + " known."));
  }

  List<String> lacking(Round open, double[] given) {
    return names(lackingIn(given))
        .map(
            names ->
                "The known signal "
                    + names
                    + " has not been given for all of round "
                    + open.number()
                    + ", so it is forecast. Give it with PUT /hint.")
        .toList();
  }

  private Stream<String> names(double[] signals) {
    return signals.length == 0
        ? Stream.of()
        : Stream.of(
            Words.quote(
                Arrays.stream(signals)
                    .mapToObj(signal -> model.signals.get((int) signal))
                    .toList()));
  }
}
