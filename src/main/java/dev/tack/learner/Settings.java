package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.learn.clock.ClockSettings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm and its options. An option that is null takes its default.
 *
 * @param rounds K, the planned number of rounds
 * @param mixingTime τ
 * @param diameter stands in for D, the longest hitting time of the fast policy
 * @param minLoss the least loss of any pair, in the user's units
 * @param memory how many rounds the mean of {@code fading-leader} spans
 * @param features the names of numbers that are known before a round
 * @param period the rounds in a season
 * @param partial whether a round shows only some of its losses
 * @param explore false to act on what is known, where transitions are learnt
 * @param clock what is set for a model on a clock, if anything is
 */
@PublicApi
public record Settings(
    Algorithm algorithm,
    @Nullable Integer rounds,
    @Nullable Tuning tuning,
    @Nullable LossRange lossRange,
    @Nullable Double mixingTime,
    @Nullable Double diameter,
    @Nullable Double minLoss,
    @Nullable Integer memory,
    @Nullable Play play,
    @Nullable Long seed,
    @Internal List<String> features,
    @Internal @Nullable Integer period,
    @Internal boolean partial,
    @Internal @Nullable Boolean explore,
    @Internal @Nullable ClockSettings clock) {
  private static final int DEFAULT_ROUNDS = 1000;
  private static final int DEFAULT_MEMORY = 16;
  private static final int LONGEST_PERIOD = 10_000;
  private static final int MOST_FEATURES = 32;
  private static final int LONGEST_FEATURE = 200;
  private static final double LARGEST_TIME = 1e12;

  /** Refuses an option that the algorithm does not use, or a value out of its range. */
  public Settings {
    check(algorithm, Algorithm.Option.ROUNDS, rounds, rounds == null || rounds >= 1, "at least 1");
    check(algorithm, Algorithm.Option.TUNING, tuning, true, "");
    // Where transitions are learnt auto takes one too, which only the model can tell.
    check(
        algorithm,
        Algorithm.Option.LOSS_RANGE,
        algorithm == Algorithm.AUTO && partial ? null : lossRange,
        true,
        "");
    check(
        algorithm,
        Algorithm.Option.MIXING_TIME,
        mixingTime,
        mixingTime == null || (mixingTime >= 0 && mixingTime <= LARGEST_TIME),
        "between 0 and 1e12");
    check(
        algorithm,
        Algorithm.Option.DIAMETER,
        diameter,
        diameter == null || (diameter >= 1 && diameter <= LARGEST_TIME),
        "between 1 and 1e12");
    check(
        algorithm,
        Algorithm.Option.MIN_LOSS,
        minLoss,
        minLoss == null
            || (minLoss >= 0 && minLoss <= requireNonNullElse(lossRange, LossRange.UNIT).high()),
        "between 0 and the top of lossRange");
    check(algorithm, Algorithm.Option.MEMORY, memory, memory == null || memory >= 1, "at least 1");
    check(algorithm, Algorithm.Option.PLAY, play, true, "");
    check(
        algorithm,
        Algorithm.Option.PERIOD,
        period,
        period == null || (period >= 1 && period <= LONGEST_PERIOD),
        "between 1 and " + LONGEST_PERIOD);
    checkFeatures(features);
    if (partial
        && algorithm.fromPaper()
        && (algorithm != Algorithm.O_REPS || tuning == Tuning.EXPERIMENT)) {
      throw new InvalidInputException(
          algorithm.id()
              + (algorithm == Algorithm.O_REPS ? " under tuning experiment" : "")
              + " needs every loss of a round. These take partial feedback: auto, greedy,"
              + " follow-the-leader, fading-leader and, on loop-free models, o-reps.");
    }
    if (tuning == Tuning.EXPERIMENT && minLoss != null) {
      throw new InvalidInputException("minLoss is used under tuning theory only. Leave it out.");
    }
    if (diameter != null
        && tuning != Tuning.EXPERIMENT
        && (algorithm == Algorithm.CODO_REPS || algorithm == Algorithm.OPTIMISTIC_CODO_REPS)) {
      throw new InvalidInputException(
          algorithm.id() + " uses diameter under tuning experiment only. Leave it out.");
    }
  }

  /** Settings for a model with rounds. */
  public Settings(
      Algorithm algorithm,
      @Nullable Integer rounds,
      @Nullable Tuning tuning,
      @Nullable LossRange lossRange,
      @Nullable Double mixingTime,
      @Nullable Double diameter,
      @Nullable Double minLoss,
      @Nullable Integer memory,
      @Nullable Play play,
      @Nullable Long seed,
      List<String> features,
      @Nullable Integer period,
      boolean partial,
      @Nullable Boolean explore) {
    this(
        algorithm,
        rounds,
        tuning,
        lossRange,
        mixingTime,
        diameter,
        minLoss,
        memory,
        play,
        seed,
        features,
        period,
        partial,
        explore,
        null);
  }

  /** Settings that leave exploring to the learner. */
  @Internal
  public Settings(
      Algorithm algorithm,
      @Nullable Integer rounds,
      @Nullable Tuning tuning,
      @Nullable LossRange lossRange,
      @Nullable Double mixingTime,
      @Nullable Double diameter,
      @Nullable Double minLoss,
      @Nullable Integer memory,
      @Nullable Play play,
      @Nullable Long seed,
      List<String> features,
      @Nullable Integer period,
      boolean partial) {
    this(
        algorithm,
        rounds,
        tuning,
        lossRange,
        mixingTime,
        diameter,
        minLoss,
        memory,
        play,
        seed,
        features,
        period,
        partial,
        null);
  }

  /** Settings without features or a period. */
  public Settings(
      Algorithm algorithm,
      @Nullable Integer rounds,
      @Nullable Tuning tuning,
      @Nullable LossRange lossRange,
      @Nullable Double mixingTime,
      @Nullable Double diameter,
      @Nullable Double minLoss,
      @Nullable Integer memory,
      @Nullable Play play,
      @Nullable Long seed) {
    this(
        algorithm,
        rounds,
        tuning,
        lossRange,
        mixingTime,
        diameter,
        minLoss,
        memory,
        play,
        seed,
        List.of(),
        null,
        false);
  }

  /** An algorithm with all its defaults. */
  public static Settings of(Algorithm algorithm) {
    return new Settings(algorithm, null, null, null, null, null, null, null, null, null);
  }

  public Settings withRounds(int planned, Tuning newTuning) {
    return with(
        copy -> {
          copy.rounds = planned;
          copy.tuning = newTuning;
        });
  }

  public Settings withLossRange(double low, double high) {
    return with(copy -> copy.lossRange = new LossRange(low, high));
  }

  public Settings withMixingTime(double time) {
    return with(copy -> copy.mixingTime = time);
  }

  public Settings withDiameter(double steps) {
    return with(copy -> copy.diameter = steps);
  }

  public Settings withMemory(int span) {
    return with(copy -> copy.memory = span);
  }

  @Internal
  public Settings withFeatures(List<String> names) {
    return with(copy -> copy.features = names);
  }

  @Internal
  public Settings withPartialFeedback() {
    return with(copy -> copy.partial = true);
  }

  /** These settings, with the defaults of the options that its algorithm takes written out. */
  @Internal
  public Settings withDefaults() {
    return with(
        copy -> {
          if (algorithm.fromPaper()) {
            copy.rounds = plannedRounds();
            copy.tuning = requireNonNullElse(tuning, Tuning.THEORY);
            copy.lossRange = range();
          }
          copy.memory = algorithm.takes(Algorithm.Option.MEMORY) ? fadingMemory() : null;
          copy.play =
              algorithm.takes(Algorithm.Option.PLAY)
                  ? requireNonNullElse(play, Play.MIXTURE)
                  : null;
        });
  }

  /**
   * These settings for the inputs of another session, whose period counts if this has none and
   * takes one.
   */
  @Internal
  public Settings forInputsOf(Settings other) {
    return with(
        copy -> {
          copy.features = other.features;
          copy.partial = other.partial;
          copy.period =
              period == null && algorithm.takes(Algorithm.Option.PERIOD) ? other.period : period;
        });
  }

  /** The options that can be changed, while they are. */
  private final class Copy {
    @Nullable Integer rounds = rounds();
    @Nullable Tuning tuning = tuning();
    @Nullable LossRange lossRange = lossRange();
    @Nullable Double mixingTime = mixingTime();
    @Nullable Double diameter = diameter();
    @Nullable Integer memory = memory();
    @Nullable Play play = play();
    @Nullable Integer period = period();
    List<String> features = features();
    boolean partial = partial();
  }

  private Settings with(Consumer<Copy> change) {
    Copy c = new Copy();
    change.accept(c);
    return new Settings(
        algorithm,
        c.rounds,
        c.tuning,
        c.lossRange,
        c.mixingTime,
        c.diameter,
        minLoss,
        c.memory,
        c.play,
        seed,
        c.features,
        c.period,
        c.partial,
        explore,
        clock);
  }

  /** A warning, if there are features that the learner will not use. */
  @Internal
  public Optional<String> unusedFeatures() {
    return features.isEmpty() || (algorithm == Algorithm.AUTO && !partial)
        ? Optional.empty()
        : Optional.of(
            algorithm == Algorithm.AUTO
                ? "Under partial feedback, auto ignores the features "
                    + Words.quote(features)
                    + ", unless rounds also show 40% of the costs that were not met."
                : algorithm.id()
                    + " ignores the features "
                    + Words.quote(features)
                    + ". Only auto uses them.");
  }

  /** Refuses the options that are for learnt transitions. */
  void requireKnownTransitions() {
    if (lossRange != null) {
      algorithm.require(Algorithm.Option.LOSS_RANGE);
    }
    if (explore != null) {
      throw new InvalidInputException(
          "explore is for an MDP whose transitions are learnt. Leave it out. Here fading-leader is"
              + " the learner that never explores.");
    }
  }

  public int plannedRounds() {
    return requireNonNullElse(rounds, DEFAULT_ROUNDS);
  }

  public boolean theory() {
    return tuning != Tuning.EXPERIMENT;
  }

  public LossRange range() {
    return requireNonNullElse(lossRange, LossRange.UNIT);
  }

  public int fadingMemory() {
    return requireNonNullElse(memory, DEFAULT_MEMORY);
  }

  private static void check(
      Algorithm algorithm,
      Algorithm.Option option,
      @Nullable Object value,
      boolean valid,
      String range) {
    if (value != null) {
      algorithm.require(option);
      if (!valid) {
        throw new InvalidInputException(
            option.id() + " is " + value + ". It must be " + range + ".");
      }
    }
  }

  private static void checkFeatures(List<String> features) {
    if (features.size() > MOST_FEATURES
        || features.stream().map(Words::key).distinct().count() < features.size()) {
      throw new InvalidInputException(
          String.format(
              "features is %s. It takes up to %s names, each once.",
              Words.quote(features), MOST_FEATURES));
    }
    for (String name : features) {
      Words.requireText("A feature's name", name);
      if (name.isBlank() || name.length() > LONGEST_FEATURE) {
        throw new InvalidInputException(
            String.format(
                "The feature %s must have a name of 1 to %s characters.",
                Words.quote(name), LONGEST_FEATURE));
      }
    }
  }
}
