package dev.tack.learn.signals;

import dev.tack.learn.state.Slot;
import dev.tack.round.Round;

/**
 * With carry, what one expert takes each state to be worth once a round is over. Those are the
 * values with which it began the next round's phase a season ago, so a shop orders on Thursday for
 * Saturday's demand. Without a season they are the values with which it began the last round.
 */
final class Outlook {
  /** A season of more numbers than this is not kept. */
  private static final int LARGEST_SEASON = 1 << 17;

  /** The most that its rows take. */
  static final long MOST_BYTES = 2L * Double.BYTES * LARGEST_SEASON;

  /** The last round's values, and a row for each phase. */
  private final Slot values;

  Outlook(Slot values) {
    this.values = values;
  }

  /** Empty before any round has been played. */
  double[] after(Round round, int period) {
    double[] seasonal = values.row(Math.floorMod(round.onCalendar() + 1, period));
    return period > 1 && seasonal.length > 0 ? seasonal : values.get();
  }

  void clear() {
    values.clear();
    values.clearRows();
  }

  /** Takes the values with which a round began. */
  void add(Round round, int period, double[] startValues) {
    values.set(startValues);
    if (period > 1 && (long) period * startValues.length <= LARGEST_SEASON) {
      values.setRow(Math.floorMod(round.onCalendar(), period), startValues);
    } else {
      values.clearRows();
    }
  }
}
