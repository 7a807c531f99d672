package dev.tack.format;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learner.Algorithm;
import dev.tack.learner.LossRange;
import dev.tack.learner.Play;
import dev.tack.learner.Settings;
import dev.tack.learner.Tuning;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A session's algorithm and options, by their names in the API. Those left null take their
 * defaults.
 */
public interface Options {
  @Nullable String algorithm();

  @Nullable Integer rounds();

  @Nullable String tuning();

  @Nullable List<Double> lossRange();

  @Nullable Double mixingTime();

  @Nullable Double diameter();

  @Nullable Double minLoss();

  @Nullable Integer memory();

  @Nullable String play();

  @Nullable Long seed();

  @Nullable Integer period();

  default @Nullable List<String> features() {
    return null;
  }

  default @Nullable String feedback() {
    return null;
  }

  /** How much of its loss a round shows. */
  enum Feedback {
    FULL,
    PARTIAL
  }

  /** Checks the options against each other. */
  default Settings toSettings() {
    List<Double> range = lossRange();
    if (range != null && range.size() != 2) {
      throw new InvalidInputException(
          "lossRange has " + range.size() + " numbers. It must be [lowest, highest].");
    }
    return new Settings(
        Algorithm.named(requireNonNullElse(algorithm(), Algorithm.AUTO.id())),
        rounds(),
        choice("tuning", tuning(), Tuning.values()),
        range == null ? null : new LossRange(range.get(0), range.get(1)),
        mixingTime(),
        diameter(),
        minLoss(),
        memory(),
        choice("play", play(), Play.values()),
        seed(),
        requireNonNullElse(features(), List.of()),
        period(),
        choice("feedback", feedback(), Feedback.values()) == Feedback.PARTIAL);
  }

  /** The constant whose name, in lower case, a field holds. */
  static <E extends Enum<E>> @Nullable E choice(String field, @Nullable String given, E[] choices) {
    if (given == null) {
      return null;
    }
    List<String> names = Arrays.stream(choices).map(Options::name).toList();
    if (!names.contains(given)) {
      throw new InvalidInputException(
          field
              + " is "
              + Words.quote(given)
              + ". It must be one of "
              + String.join(", ", names)
              + ".");
    }
    return choices[names.indexOf(given)];
  }

  /** A constant as the API spells it. */
  static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
