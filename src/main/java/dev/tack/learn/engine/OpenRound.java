package dev.tack.learn.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tack.formula.Parameters;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.FlatForm;
import dev.tack.round.Input;
import java.util.Arrays;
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
  private final Slot point;

  /** They are not cleared, and so hold in later rounds too. */
  private final Slot parameters;

  private final Slot certain;

  /** Where only some of the hinted signals are certain: those, with gaps for the others. */
  private final Slot promised;

  OpenRound(FlatForm form, StateStore state) {
    this.form = form;
    hintLosses = state.slot("hint");
    hintSignals = state.slot("hintSignals");
    features = state.slot("features");
    closed = state.slot("closed");
    start = state.slot("start");
    point = state.slot("point");
    parameters = state.slot("parameters");
    certain = state.slot("certain");
    promised = state.slot("promised");
  }

  void clear() {
    Stream.of(hintLosses, hintSignals, features, closed, start, point, certain, promised)
        .forEach(Slot::clear);
  }

  /** Replaces what the context gives. Of signals, that is each value that is no gap. */
  void merge(Input.Context context) {
    Costs hint = context.hint();
    if (hint instanceof Costs.Signals) {
      mergeSignals(hint.values(), context.certain());
      hintLosses.clear();
    } else if (hint != null) {
      hintLosses.set(form.flatten(hint));
      Stream.of(hintSignals, promised).forEach(Slot::clear);
      certain.set(context.certain() ? 1 : 0);
    }
    features.set(requireNonNullElse(form.flatFeatures(context), features.get()));
    closed.set(requireNonNullElse(form.flatClosures(context), closed.get()));
    if (context.hasStart()) {
      start.set(requireNonNullElse(form.flatStart(context), new double[0]));
      point.set(requireNonNullElse(context.point(), new double[0]));
    }
    parameters.set(Parameters.merged(context.changedParameters(), parameters.get()));
  }

  private void mergeSignals(double[] given, boolean areCertain) {
    double[] none = {Double.NaN};
    double[] merged = Vectors.withoutGaps(given, signals(hintSignals, none));
    double[] sureBefore = signals(certain.scalar() > 0 ? hintSignals : promised, none);
    double[] sure = new double[merged.length];
    Arrays.setAll(
        sure,
        i ->
            Double.isNaN(given[i % given.length])
                ? sureBefore[i % sureBefore.length]
                : areCertain ? merged[i] : Double.NaN);
    boolean any = !Arrays.stream(sure).allMatch(Double::isNaN);
    boolean all = (any || areCertain) && Arrays.equals(sure, merged);
    hintSignals.set(form.flatten(new Costs.Signals(merged)));
    certain.set(all ? 1 : 0);
    promised.set(any && !all ? form.flatten(new Costs.Signals(sure)) : new double[0]);
  }

  private double[] signals(Slot flat, double[] otherwise) {
    return flat.isEmpty() ? otherwise : form.costs("signals", flat.get()).values();
  }

  Input.Context get(long round) {
    Costs hint =
        !hintSignals.isEmpty()
            ? form.costs("signals", hintSignals.get())
            : hintLosses.isEmpty() ? null : new Costs.Losses(hintLosses.get());
    return form.context(round, hint, orNull(features), orNull(closed), orNull(start))
        .startingAt(orNull(point))
        .setting(orNull(parameters))
        .certainIf(certain.scalar() > 0)
        .promising(promised.isEmpty() ? null : form.costs("signals", promised.get()));
  }

  private static double @Nullable [] orNull(Slot slot) {
    return slot.isEmpty() ? null : slot.get();
  }
}
