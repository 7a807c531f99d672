package dev.tack.learn.scenario;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The last rounds' signals, each with what had been hinted for it, and the scenarios that can be
 * made of them.
 */
final class SignalMemory {
  /** Two thirds of a year of days. */
  static final int ROUNDS = 256;

  /**
   * Errors are scaled as if no value were below this share of its signal's usual size. Set by
   * trial.
   */
  private static final double SMALL = 0.2;

  private final int count;

  /** Rings, by the order in which the rounds' signals came. */
  private final Slot signals;

  private final Slot hints;
  private final Slot calendar;

  private final Slot seen;

  /** For each signal, its mean size and its least value so far. */
  private final Slot sizes;

  private final Slot least;

  SignalMemory(int count, StateStore state) {
    this.count = count;
    signals = state.slot("signals");
    hints = state.slot("hints");
    calendar = state.slot("calendar");
    seen = state.slot("seen");
    sizes = state.slot("sizes");
    least = state.slot("least");
  }

  /** Returns the place that the round gets in the rings. The hint may be empty. */
  int add(Round round, double[] values, double[] hint) {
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
  private int[] newest(int most, IntPredicate wanted) {
    double[] places = calendar.get();
    return IntStream.range(0, places.length)
        .filter(wanted)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> -places[at]))
        .limit(most)
        .mapToInt(at -> at)
        .toArray();
  }

  /** So many rounds that lie whole periods back; null if there is none. */
  @Nullable Scenarios recent(int window, Round round, int period, int most) {
    int[] rounds =
        newest(window, at -> (round.onCalendar() - (long) calendar.get()[at]) % period == 0);
    return rounds.length == 0
        ? null
        : Scenarios.fading(rounds.length, age -> signals.row(rounds[age]), window, most);
  }

  /** A hint plus each of the recent hints' errors. It stands alone until hints have erred. */
  Scenarios aroundHint(double[] hint, int window, int most) {
    return requireNonNullElse(around(hint, hints, window, 1, most), Scenarios.of(hint));
  }

  /** A guess plus each recent error of a ring of earlier guesses; null while there are too few. */
  @Nullable Scenarios around(double[] now, Slot past, int window, int fewest, int most) {
    int[] rounds = newest(window, at -> past.row(at).length > 0);
    return rounds.length < fewest
        ? null
        : Scenarios.fading(
            rounds.length,
            age -> {
              double[] came = signals.row(rounds[age]);
              double[] then = past.row(rounds[age]);
              double[] drawn = new double[now.length];
              for (int i = 0; i < drawn.length; i++) {
                // Errors grow with the root of the level, as those of counts do.
                double small = SMALL * sizes.get()[i % count] + Double.MIN_NORMAL;
                drawn[i] =
                    now[i]
                        + (came[i] - then[i])
                            * Math.sqrt(
                                Math.min(
                                    1e6, (Math.abs(now[i]) + small) / (Math.abs(then[i]) + small)));
              }
              return plausible(drawn);
            },
            window,
            most);
  }

  /** Raises to 0, in place, the signals that have never been below it. */
  double[] plausible(double[] values) {
    for (int i = 0; i < values.length && !least.isEmpty(); i++) {
      values[i] = values[i] < 0 && least.get()[i % count] >= 0 ? 0 : values[i];
    }
    return values;
  }
}
