package dev.tack.round;

import dev.tack.mdp.Words;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;

/** Notices values that are so far from a signal's earlier ones that they may be in another unit. */
public final class UnitDoubt {
  /** New values are doubted at this many times the usual ones, or at a share that small. */
  private static final double FAR = 100;

  private UnitDoubt() {}

  /**
   * Compares the sizes of new and earlier values, both without zeros.
   *
   * @param whose words that follow the signal's name, such as its member
   */
  public static Optional<String> of(
      String signal, String whose, DoubleSummaryStatistics told, DoubleSummaryStatistics seen) {
    // One small value is dawn, and one large one is a slip.
    boolean far =
        told.getMax() > Math.max(FAR * seen.getAverage(), 5 * seen.getMax())
            || (told.getCount() >= 12 && told.getMax() * FAR < seen.getAverage());
    return seen.getCount() < 8 || !far
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "%s%s reaches %s here, and has been about %.3g. It was taken as it stands. If its"
                    + " unit differs, convert it, or send a file with unit=%s=UNIT for a model that"
                    + " has units.",
                Words.quote(signal),
                whose,
                Words.number(told.getMax()),
                seen.getAverage(),
                signal));
  }
}
