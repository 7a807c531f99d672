package dev.tack.learn.scenario;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.record.RoundRecord;
import dev.tack.round.Round;
import dev.tack.round.Scenarios;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes scenarios of the rounds on record: as they were, or as errors around a guess. */
record PastRounds(RoundRecord record) {
  /**
   * Errors are scaled as if no value were below this share of its signal's usual size. Set by
   * trial.
   */
  private static final double SMALL = 0.2;

  /** So many rounds that lie whole periods back; null if there is none. */
  @Nullable Scenarios recent(int window, Round round, int period, int most) {
    int[] rounds =
        record.newest(window, at -> (round.onCalendar() - record.onCalendar(at)) % period == 0);
    return rounds.length == 0
        ? null
        : Scenarios.fading(rounds.length, age -> record.signals(rounds[age]), window, most);
  }

  /** A hint plus each of the recent hints' errors. It stands alone until hints have erred. */
  Scenarios aroundHint(double[] hint, int window, int most) {
    return requireNonNullElse(around(hint, record::hint, window, 1, most), Scenarios.of(hint));
  }

  /**
   * A guess plus each recent error of earlier guesses; null while there are too few.
   *
   * @param guessed what was guessed for the round at a place of the record; empty if nothing was
   */
  @Nullable Scenarios around(
      double[] now, IntFunction<double[]> guessed, int window, int fewest, int most) {
    int[] rounds = record.newest(window, at -> guessed.apply(at).length > 0);
    return rounds.length < fewest
        ? null
        : Scenarios.fading(
            rounds.length,
            age -> shifted(now, guessed.apply(rounds[age]), record.signals(rounds[age])),
            window,
            most);
  }

  /** Errors grow with the root of the level, as those of counts do. */
  private double[] shifted(double[] now, double[] then, double[] came) {
    double[] drawn = new double[now.length];
    for (int i = 0; i < drawn.length; i++) {
      double small = SMALL * record.usualSize(i) + Double.MIN_NORMAL;
      drawn[i] =
          now[i]
              + (came[i] - then[i])
                  * Math.sqrt(
                      Math.min(1e6, (Math.abs(now[i]) + small) / (Math.abs(then[i]) + small)));
    }
    return plausible(drawn);
  }

  /** Raises to 0, in place, the signals that have never been below it. */
  double[] plausible(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] < 0 && record.neverNegative(i) ? 0 : values[i];
    }
    return values;
  }
}
