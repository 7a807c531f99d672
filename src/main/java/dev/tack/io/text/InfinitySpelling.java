package dev.tack.io.text;

import java.util.regex.Pattern;

/** The spellings of an infinite loss or reward. */
public final class InfinitySpelling {
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞)");

  private InfinitySpelling() {}

  /** The infinity that a text spells, or else 0. */
  public static double spelt(String text) {
    if (!INFINITY.matcher(text).matches()) {
      return 0;
    }
    return "-−".indexOf(text.charAt(0)) >= 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }
}
