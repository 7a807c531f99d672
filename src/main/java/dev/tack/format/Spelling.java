package dev.tack.format;

import dev.tack.mdp.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
  private static final int MOST_COMPARED = 2000;

  private Spelling() {}

  /** A sentence that offers the nearest known name, or else lists them. */
  public static String advice(String wrong, Collection<String> known) {
    String lower = wrong.toLowerCase(Locale.ROOT);
    return known.stream()
        .limit(MOST_COMPARED)
        .filter(
            name ->
                wrong.length() > 2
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

  /** The edit distance, or some larger number for names of very different length. */
  private static int distance(String a, String b) {
    if (Math.abs(a.length() - b.length()) > 2) {
      return Integer.MAX_VALUE;
    }
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
