package dev.tack.format;

import dev.tack.mdp.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
  private static final int MOST_COMPARED = 2000;

  private static final int LONGEST_COMPARED = 60;

  private Spelling() {}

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

  /** The edit distance, in which swapping two neighbours is one edit; or some larger number. */
  private static int distance(String a, String b) {
    if (Math.abs(a.length() - b.length()) > 2) {
      return Integer.MAX_VALUE;
    }
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        boolean swapped =
            i > 1
                && j > 1
                && a.charAt(i - 1) == b.charAt(j - 2)
                && a.charAt(i - 2) == b.charAt(j - 1);
        int matched =
            swapped
                ? edits[i - 2][j - 2] + 1
                : edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(matched, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
      }
    }
    return edits[a.length()][b.length()];
  }
}
