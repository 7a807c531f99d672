package dev.tack.io.text;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Enums as the API and the commands spell them. */
public final class Choices {
  private Choices() {}

  /** The constant whose name, in lower case, a field holds. */
  public static <E extends Enum<E>> @Nullable E choice(
      String field, @Nullable String given, E[] choices) {
    if (given == null) {
      return null;
    }
    List<String> names = Arrays.stream(choices).map(Choices::name).toList();
    if (!names.contains(given)) {
      throw new InvalidInputException(
          String.format(
              "%s is %s. It must be one of %s.",
              field, Words.quote(given), String.join(", ", names)));
    }
    return choices[names.indexOf(given)];
  }

  /** A constant as the API spells it. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
