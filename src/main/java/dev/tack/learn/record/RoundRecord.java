package dev.tack.learn.record;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The last rounds' signals, each with what had been hinted for it. */
public final class RoundRecord {
  /** Two thirds of a year of days. */
  public static final int ROUNDS = 256;

  private final int count;

  /** Rings, by the order in which the rounds' signals came. */
  private final Slot signals;

  private final Slot hints;
  private final Slot calendar;
  private final Slot seen;

  /** For each signal, its mean size and its least value so far. */
  private final Slot sizes;

  private final Slot least;

  /** Makes a record of so many signals. */
  public RoundRecord(int count, StateStore state) {
    this.count = count;
    signals = state.slot("signals");
    hints = state.slot("hints");
    calendar = state.slot("calendar");
    seen = state.slot("seen");
    sizes = state.slot("sizes");
    least = state.slot("least");
  }

  /** Returns the place that the round gets in the rings. The hint may be empty. */
  public int add(Round round, double[] values, double[] hint) {
    int at = (int) (seen.scalar() % ROUNDS);
    seen.set(seen.scalar() + 1);
    signals.setRow(at, values);
    hints.setRow(at, hint);
    double[] places = Arrays.copyOf(calendar.get(), (int) Math.min(seen.scalar(), ROUNDS));
    // A mistyped time may have put an earlier round in the future.
    Arrays.setAll(
        places, i -> round.age() > 0 ? places[i] : Math.min(places[i], round.onCalendar() - 1.0));
    places[at] = (double) round.onCalendar();
    calendar.set(places);
    double[] size = new double[count];
    double[] low = Arrays.copyOf(least.get(), count);
    for (int i = 0; i < values.length; i++) {
      size[i % count] += Math.abs(values[i]) * count / values.length;
      low[i % count] = Math.min(low[i % count], values[i]);
    }
    new FadingMean(ROUNDS, sizes).add(seen.scalar(), size);
    least.set(low);
    return at;
  }

  /** The places of so many rounds that pass a test, the newest first. */
  public int[] newest(int most, IntPredicate wanted) {
    double[] places = calendar.get();
    return IntStream.range(0, places.length)
        .filter(wanted)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> -places[at]))
        .limit(most)
        .mapToInt(at -> at)
        .toArray();
  }

  /** The signals of the round at a place, step by step. */
  public double[] signals(int place) {
    return signals.row(place);
  }

  /** What was hinted for the round at a place; empty if nothing was. */
  public double[] hint(int place) {
    return hints.row(place);
  }

  public long onCalendar(int place) {
    return (long) calendar.get()[place];
  }

  /** The mean size of the signal that an entry of a round belongs to. */
  public double usualSize(int entry) {
    return sizes.get()[entry % count];
  }

  /** Whether the signal that an entry of a round belongs to has been seen, and never below 0. */
  public boolean neverNegative(int entry) {
    return !least.isEmpty() && least.get()[entry % count] >= 0;
  }
}
