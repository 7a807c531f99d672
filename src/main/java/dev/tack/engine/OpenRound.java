package dev.tack.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of an engine's open round. */
final class OpenRound {
  private final Slot hintLosses;
  private final Slot hintSignals;
  private final Slot features;
  private final Slot closed;
  private final Slot start;

  OpenRound(StateStore state) {
    hintLosses = state.slot("hint");
    hintSignals = state.slot("hintSignals");
    features = state.slot("features");
    closed = state.slot("closed");
    start = state.slot("start");
  }

  void clear() {
    Stream.of(hintLosses, hintSignals, features, closed, start).forEach(Slot::clear);
  }

  /** Replaces what the context gives. */
  void merge(Input.Context context) {
    Costs hint = context.hint();
    if (hint != null) {
      boolean signals = hint.form() == Costs.Form.SIGNALS;
      (signals ? hintSignals : hintLosses).set(hint.values());
      (signals ? hintLosses : hintSignals).clear();
    }
    features.set(requireNonNullElse(context.features(), features.get()));
    closed.set(requireNonNullElse(context.closed(), closed.get()));
    start.set(requireNonNullElse(context.start(), start.get()));
  }

  @Nullable Costs hint() {
    return !hintSignals.isEmpty()
        ? Costs.signals(hintSignals.get())
        : hintLosses.isEmpty() ? null : Costs.losses(hintLosses.get());
  }

  /** All but the hint. */
  Input.Context facts(long round) {
    return new Input.Context(round, null, orNull(features), orNull(closed), orNull(start));
  }

  private static double @Nullable [] orNull(Slot slot) {
    return slot.isEmpty() ? null : slot.get();
  }
}
