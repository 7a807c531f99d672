package dev.tack.io.text;

import dev.tack.mdp.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Suggests what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int MOST_COMPARED = 2000;

  private static final int LONGEST_COMPARED = 60;

  private static final DamerauLevenshteinDistance EDITS = new DamerauLevenshteinDistance(2);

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

  /** The edit distance, in which swapping two neighbours is one edit; or some larger number. */
  private static int distance(String a, String b) {
    int edits = EDITS.apply(a, b);
    return edits < 0 ? Integer.MAX_VALUE : edits;
  }
}
