package dev.tack.io.steps;

import dev.tack.io.text.Notes;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Finds how much a running total rose between its readings. */
final class Counter {
  /** What it rose by from one time to another. */
  record Rise(long from, long to, double amount) {}

  /** A fall to less than this share is a new start. Any other is a fault of the meter. */
  private static final double NEAR_ZERO = 0.5;

  private Counter() {}

  /** Takes the seconds of a step, to name gaps that are much longer. */
  static List<Rise> rises(String name, Samples samples, long step, Notes notes) {
    double[] values = samples.values();
    double usual =
        StatUtils.percentile(
            IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .filter(rise -> rise > 0)
                .toArray(),
            90);
    long spacing = samples.spacing();
    List<Rise> rises = new ArrayList<>();
    int falls = 0;
    for (int i = 1, last = 0; i < values.length; i++) {
      String line = "line " + samples.lines()[i];
      boolean fell = values[i] < values[last];
      boolean anew = fell && values[i] < NEAR_ZERO * values[last];
      if (fell && comesBack(values, last, i, anew ? 20 * usual : 0)) {
        notes.warn(
            "The counter of "
                + Words.quote(name)
                + " dips and comes back. Those readings were left out",
            line);
        falls++;
        continue;
      }
      long from = samples.times()[last];
      long to = samples.times()[i];
      if (fell && !anew) {
        notes.warn(
            "The counter of "
                + Words.quote(name)
                + " falls, and not to near zero, so its rise is unknown there",
            line);
        falls++;
      } else {
        rises.add(new Rise(from, to, anew ? values[i] : values[i] - values[last]));
      }
      if (to - from > Math.max(3 * step, 10 * spacing) && values[i] != values[last]) {
        notes.warn("The rise of " + Words.quote(name) + " over a long gap was spread evenly", line);
      }
      last = i;
    }
    if (falls > 2 && falls > values.length / 5) {
      throw new InvalidInputException(
          Words.quote(name)
              + " falls in "
              + falls
              + " of its "
              + values.length
              + " rows, so it is no running total. Leave out counter="
              + name
              + ".");
    }
    return rises;
  }

  /**
   * Whether one of the next few readings is back at the total before a fall, by a jump of more than
   * a given size.
   */
  private static boolean comesBack(double[] values, int before, int fallen, double jump) {
    for (int i = fallen + 1; i < Math.min(values.length, fallen + 6); i++) {
      if (values[i] >= values[before]) {
        return values[i] - values[i - 1] > jump;
      }
    }
    return false;
  }
}
