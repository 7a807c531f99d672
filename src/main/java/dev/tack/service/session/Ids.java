package dev.tack.service.session;

import dev.tack.service.limits.Refusal;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads the id in a path, where the word {@code latest} names the newest MDP or session. */
final class Ids {
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private Ids() {}

  static UUID resolve(String kind, String text, Supplier<Optional<UUID>> latest) {
    if (ID.matcher(text).matches()) {
      return UUID.fromString(text);
    }
    return (text.equals("latest") ? latest.get() : Optional.<UUID>empty())
        .orElseThrow(() -> Refusal.notFound(kind, text));
  }
}
