package dev.tack.mdp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;

/** Names and numbers as they appear in messages. */
public final class Words {
  private static final int NAMES_SHOWN = 6;
  private static final int CHARACTERS_SHOWN = 60;

  private Words() {}

  /** A user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    boolean cut = text.codePointCount(0, text.length()) > CHARACTERS_SHOWN;
    return "'"
        + (cut ? text.substring(0, text.offsetByCodePoints(0, CHARACTERS_SHOWN)) + "…" : text)
        + "'";
  }

  /** The first few names in quotes, and how many follow. */
  public static String quote(Collection<String> names) {
    return list(names.stream().limit(NAMES_SHOWN).map(Words::quote).toList(), names.size());
  }

  /** The first few of {@code total} phrases, and how many follow. */
  public static String list(List<String> phrases, int total) {
    int shown = Math.min(phrases.size(), NAMES_SHOWN);
    String head = String.join(", ", phrases.subList(0, shown));
    return total > shown ? head + " and " + (total - shown) + " more" : head;
  }

  /**
   * Refuses a name with a zero or half a surrogate pair, which JSON and databases cannot all keep.
   */
  public static void requireText(String what, String name) {
    if (name.codePoints()
        .anyMatch(point -> point == 0 || Character.getType(point) == Character.SURROGATE)) {
      throw new InvalidInputException(
          what + " holds a character that is not text. Check the file's encoding.");
    }
  }

  /**
   * What names are matched by: an accent means the same whether it is composed with its letter or
   * not.
   */
  public static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** A name's {@link #key}, with plain spaces for no-break ones. */
  public static String spaced(String name) {
    return key(name).replace('\u00a0', ' ').replace('\u202f', ' ').replace('\u2007', ' ');
  }

  /** The other spelling of a name that is a whole number: 1.0 for 1, and 1 for 1.0. */
  public static String respelt(String name) {
    return name.matches("-?\\d+") ? name + ".0" : name.replaceFirst("^(-?\\d+)\\.0+$", "$1");
  }

  public static String pair(String state, String action) {
    return "state " + quote(state) + ", action " + quote(action);
  }

  /** The warning that goals have losses of their own, which are never paid. */
  public static String goalLosses(List<String> goals) {
    return "An episode ends on reaching a goal, so the losses or rewards of these goals are never"
        + " paid: "
        + quote(goals)
        + ". Give them as endLoss, or put them on the transitions that lead there.";
  }

  /** A number to twelve digits, without trailing zeros. */
  public static String number(double value) {
    double size = Math.abs(value);
    if (!Double.isFinite(value) || size >= 1e15 || (size < 1e-6 && size > 0)) {
      return Double.toString(value);
    }
    return new BigDecimal(value).round(new MathContext(12)).stripTrailingZeros().toPlainString();
  }
}
