package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Words;
import java.util.List;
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
    @Internal boolean partial) {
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
    check(algorithm, Algorithm.Option.LOSS_RANGE, lossRange, true, "");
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
    return new Settings(
        algorithm,
        planned,
        newTuning,
        lossRange,
        mixingTime,
        diameter,
        minLoss,
        memory,
        play,
        seed,
        features,
        period,
        partial);
  }

  public Settings withLossRange(double low, double high) {
    return new Settings(
        algorithm,
        rounds,
        tuning,
        new LossRange(low, high),
        mixingTime,
        diameter,
        minLoss,
        memory,
        play,
        seed,
        features,
        period,
        partial);
  }

  public Settings withMixingTime(double time) {
    return new Settings(
        algorithm, rounds, tuning, lossRange, time, diameter, minLoss, memory, play, seed, features,
        period, partial);
  }

  public Settings withDiameter(double steps) {
    return new Settings(
        algorithm,
        rounds,
        tuning,
        lossRange,
        mixingTime,
        steps,
        minLoss,
        memory,
        play,
        seed,
        features,
        period,
        partial);
  }

  public Settings withMemory(int span) {
    return new Settings(
        algorithm,
        rounds,
        tuning,
        lossRange,
        mixingTime,
        diameter,
        minLoss,
        span,
        play,
        seed,
        features,
        period,
        partial);
  }

  @Internal
  public Settings withFeatures(List<String> names) {
    return new Settings(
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
        names,
        period,
        partial);
  }

  @Internal
  public Settings withPartialFeedback() {
    return new Settings(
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
        true);
  }

  /** The same, with the defaults of the options that its algorithm takes written out. */
  @Internal
  public Settings withDefaults() {
    boolean paper = algorithm.fromPaper();
    return new Settings(
        algorithm,
        paper ? plannedRounds() : null,
        paper ? requireNonNullElse(tuning, Tuning.THEORY) : null,
        paper ? range() : null,
        mixingTime,
        diameter,
        minLoss,
        algorithm.takes(Algorithm.Option.MEMORY) ? fadingMemory() : null,
        algorithm.takes(Algorithm.Option.PLAY) ? requireNonNullElse(play, Play.MIXTURE) : null,
        seed,
        features,
        period,
        partial);
  }

  /**
   * The same for the inputs of another session, whose period counts if this has none and takes one.
   */
  @Internal
  public Settings forInputsOf(Settings other) {
    return new Settings(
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
        other.features,
        period == null && algorithm.takes(Algorithm.Option.PERIOD) ? other.period : period,
        other.partial);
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
          "features is "
              + Words.quote(features)
              + ". It takes up to "
              + MOST_FEATURES
              + " names, each once.");
    }
    for (String name : features) {
      Words.requireText("A feature's name", name);
      if (name.isBlank() || name.length() > LONGEST_FEATURE) {
        throw new InvalidInputException(
            "The feature "
                + Words.quote(name)
                + " must have a name of 1 to "
                + LONGEST_FEATURE
                + " characters.");
      }
    }
  }
}
