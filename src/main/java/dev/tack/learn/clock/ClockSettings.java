package dev.tack.learn.clock;

import dev.tack.learn.record.Members;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a session on a clock has beside its model.
 *
 * @param by the names of a fleet's keys; empty for a single session
 * @param baseline the rule that its saving is measured against
 */
public record ClockSettings(ZoneId zone, List<String> by, @Nullable String baseline) {
  public static final ClockSettings USUAL = new ClockSettings(ZoneId.of("UTC"), List.of(), null);

  private static final int MOST_KEYS = 8;

  public ClockSettings {
    by.forEach(name -> Words.requireText("A name in by", name));
    if (by.size() > MOST_KEYS
        || by.stream().anyMatch(name -> name.isBlank() || name.length() > 200)
        || by.stream().distinct().count() < by.size()) {
      throw new InvalidInputException(
          "by is " + Words.quote(by) + ". It takes up to " + MOST_KEYS + " names, each once.");
    }
  }

  /** What to say of a fleet's row that has no key. */
  public String keysAdvice() {
    return "A row has no key. In this fleet, each needs "
        + Words.quote(by)
        + ", and only a forecast may be for all. In a file, map a key with column="
        + by.get(0)
        + "=HEADER.";
  }

  public boolean isFleet() {
    return !by.isEmpty();
  }

  /** The parts of a member's key, by their names. */
  public Map<String, String> named(String key) {
    String[] parts = key.split(Members.BETWEEN, -1);
    Map<String, String> named = new LinkedHashMap<>();
    by.forEach(name -> named.put(name, parts[named.size()]));
    return named;
  }

  /** A member's key from its parts, in the order of {@code by}. It is empty if they all are. */
  public String key(List<String> parts) {
    if (parts.stream().allMatch(String::isEmpty)) {
      return "";
    }
    for (int i = 0; i < by.size(); i++) {
      String part = parts.get(i);
      if (part.isEmpty()
          || part.length() > 200
          || part.codePoints()
              .anyMatch(point -> point < ' ' || Character.getType(point) == Character.SURROGATE)) {
        throw new InvalidInputException(
            String.format(
                "The key %s has %s for %s. Each part of a key is one line of 1 to 200 characters.",
                Words.quote(parts), Words.quote(part), Words.quote(by.get(i))));
      }
    }
    return Words.key(String.join(Members.BETWEEN, parts));
  }
}
