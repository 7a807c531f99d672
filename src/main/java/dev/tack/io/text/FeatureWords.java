package dev.tack.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tack.mdp.Words;
import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Numbers for features that are words. A word has the same one in every file and request, so they
 * are part of the stored format.
 */
public final class FeatureWords {
  private static final Map<String, Integer> KNOWN = known();

  /** Other words get numbers from here up to twice as much, clear of the known ones. */
  private static final int OTHERS = 1_000_000;

  private FeatureWords() {}

  private static Map<String, Integer> known() {
    Map<String, Integer> words = new HashMap<>(Stamp.MONTHS);
    Stream.of("true", "yes", "on", "wahr").forEach(word -> words.put(word, 1));
    Stream.of("false", "no", "off", "falsch").forEach(word -> words.put(word, 0));
    for (DayOfWeek day : DayOfWeek.values()) {
      String name = day.name().toLowerCase(Locale.ROOT);
      words.put(name, day.getValue());
      words.put(name.substring(0, 3), day.getValue());
    }
    return Map.copyOf(words);
  }

  /**
   * A text that begins with a letter. One that begins otherwise is likelier a number with a unit.
   */
  public static boolean isWord(String text) {
    return !text.isEmpty()
        && Character.isLetter(text.charAt(0))
        && InfinitySpelling.spelt(text) == 0
        && !text.equalsIgnoreCase("NaN");
  }

  /**
   * True is 1 and false 0, Monday and January are 1, and any other word has a number of its own.
   */
  public static double number(String word) {
    String plain = Words.spaced(word).strip().toLowerCase(Locale.ROOT);
    CRC32 crc = new CRC32();
    crc.update(plain.getBytes(UTF_8));
    return KNOWN.getOrDefault(plain, OTHERS + (int) (crc.getValue() % OTHERS));
  }
}
