package dev.tack.io.text;

import dev.tack.mdp.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What was changed, assumed or left out while a table was read. */
public final class Notes {
  /** The first few places that a warning is about, and their number. */
  private static final class Places {
    final List<String> first = new ArrayList<>();
    int count;
  }

  private final Map<String, Places> warnings = new LinkedHashMap<>();
  private final Set<String> heeded = new HashSet<>();

  /** How many rows should have been part of a round, and are not. */
  public long rowsLeftOut;

  /** In seconds; 0 unless the steps lie on the clock. */
  public long step;

  public void warn(String warning) {
    warnings.putIfAbsent(warning, new Places());
  }

  /** Gathers the places that one warning holds for. */
  public void warn(String what, String place) {
    Places places = warnings.computeIfAbsent(what, key -> new Places());
    if (places.count++ < 6) {
      places.first.add(place);
    }
  }

  /** Says that an option has had an effect. */
  public void heed(String option) {
    heeded.add(option);
  }

  /** Warns of an option that was given, unless it had one. */
  public void warnIfUnheeded(String option, @Nullable String value, String why) {
    if (value != null && !heeded.contains(option)) {
      warn(option + "=" + value + " has no effect, as " + why + ".");
    }
  }

  public List<String> warnings() {
    return warnings.entrySet().stream()
        .map(
            one ->
                one.getValue().count == 0
                    ? one.getKey()
                    : one.getKey()
                        + ": "
                        + Words.list(one.getValue().first, one.getValue().count)
                        + ".")
        .toList();
  }
}
