package dev.tack.learn.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Costs;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of an engine's open round. */
final class OpenRound {
  private final FlatForm form;
  private final Slot hintLosses;
  private final Slot hintSignals;
  private final Slot features;
  private final Slot closed;
  private final Slot start;
  private final Slot certain;

  OpenRound(FlatForm form, StateStore state) {
    this.form = form;
    hintLosses = state.slot("hint");
    hintSignals = state.slot("hintSignals");
    features = state.slot("features");
    closed = state.slot("closed");
    start = state.slot("start");
    certain = state.slot("certain");
  }

  void clear() {
    Stream.of(hintLosses, hintSignals, features, closed, start, certain).forEach(Slot::clear);
  }

  /** Replaces what the context gives. */
  void merge(Input.Context context) {
    Costs hint = context.hint();
    if (hint != null) {
      boolean signals = hint instanceof Costs.Signals;
      (signals ? hintSignals : hintLosses).set(form.flatten(hint));
      (signals ? hintLosses : hintSignals).clear();
      certain.set(context.certain() ? 1 : 0);
    }
    features.set(requireNonNullElse(form.flatFeatures(context), features.get()));
    closed.set(requireNonNullElse(form.flatClosures(context), closed.get()));
    start.set(requireNonNullElse(form.flatStart(context), start.get()));
  }

  Input.Context get(long round) {
    Costs hint =
        !hintSignals.isEmpty()
            ? form.costs("signals", hintSignals.get())
            : hintLosses.isEmpty() ? null : new Costs.Losses(hintLosses.get());
    return form.context(round, hint, orNull(features), orNull(closed), orNull(start))
        .certainIf(certain.scalar() > 0);
  }

  private static double @Nullable [] orNull(Slot slot) {
    return slot.isEmpty() ? null : slot.get();
  }
}
