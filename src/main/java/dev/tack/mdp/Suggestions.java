package dev.tack.mdp;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int MOST_COMPARED = 2000;

  private static final int LONGEST_COMPARED = 60;

  private Suggestions() {}

  /** A sentence that offers the nearest known name, or else lists them. */
  public static String advice(String wrong, Collection<String> known) {
    String lower = wrong.toLowerCase(Locale.ROOT);
    return known.stream()
        .limit(MOST_COMPARED)
        .filter(
            name ->
                wrong.length() > 2
                    && wrong.length() <= LONGEST_COMPARED
                    && distance(lower, name.toLowerCase(Locale.ROOT))
                        <= (wrong.length() > 3 ? 2 : 1))
        .min(Comparator.comparingInt(name -> distance(lower, name.toLowerCase(Locale.ROOT))))
        .map(name -> "Did you mean " + Words.quote(name) + "?")
        .orElseGet(
            () ->
                known.isEmpty()
                    ? "There are none."
                    : "Known are "
                        + (known.size() <= 16
                            ? String.join(", ", known.stream().map(Words::quote).toList())
                            : Words.quote(known))
                        + ".");
  }

  /**
   * The edit distance, in which swapping two neighbours is one edit; or if that is above 2, some
   * such number.
   */
  private static int distance(String a, String b) {
    return distance(a, b, 2);
  }

  private static int distance(String a, String b, int most) {
    int same = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    if (same < 0 || most == 0 || same == Math.min(a.length(), b.length())) {
      return same < 0 ? 0 : Math.max(a.length(), b.length()) - same;
    }
    String one = a.substring(same + 1);
    String other = b.substring(same + 1);
    boolean swapped =
        one.startsWith(b.substring(same, same + 1))
            && other.startsWith(a.substring(same, same + 1));
    return 1
        + IntStream.of(
                distance(one, other, most - 1),
                distance(one, b.substring(same), most - 1),
                distance(a.substring(same), other, most - 1),
                swapped ? distance(one.substring(1), other.substring(1), most - 1) : most)
            .min()
            .orElseThrow();
  }
}
