package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm and its options. An option that is null takes its default.
 *
 * @param rounds K, the planned number of rounds
 * @param mixingTime τ
 * @param diameter stands in for D, the longest hitting time of the fast policy
 * @param minLoss the least loss of any pair, in the user's units
 * @param memory how many rounds the mean of {@code fading-leader} spans
 */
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
    @Nullable Long seed) {
  private static final int DEFAULT_ROUNDS = 1000;
  private static final int DEFAULT_MEMORY = 16;
  private static final double LARGEST_TIME = 1e12;

  /** Refuses an option that the algorithm does not use, or a value out of its range. */
  public Settings {
    check(algorithm, "rounds", rounds, rounds == null || rounds >= 1, "at least 1");
    check(algorithm, "tuning", tuning, true, "");
    check(algorithm, "lossRange", lossRange, true, "");
    check(
        algorithm,
        "mixingTime",
        mixingTime,
        mixingTime == null || (mixingTime >= 0 && mixingTime <= LARGEST_TIME),
        "between 0 and 1e12");
    check(
        algorithm,
        "diameter",
        diameter,
        diameter == null || (diameter >= 1 && diameter <= LARGEST_TIME),
        "between 1 and 1e12");
    check(
        algorithm,
        "minLoss",
        minLoss,
        minLoss == null
            || (minLoss >= 0 && minLoss <= requireNonNullElse(lossRange, LossRange.UNIT).high()),
        "between 0 and the top of lossRange");
    check(algorithm, "memory", memory, memory == null || memory >= 1, "at least 1");
    check(algorithm, "play", play, true, "");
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
        seed);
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
        seed);
  }

  public Settings withMixingTime(double time) {
    return new Settings(
        algorithm, rounds, tuning, lossRange, time, diameter, minLoss, memory, play, seed);
  }

  public Settings withDiameter(double steps) {
    return new Settings(
        algorithm, rounds, tuning, lossRange, mixingTime, steps, minLoss, memory, play, seed);
  }

  public Settings withMemory(int span) {
    return new Settings(
        algorithm, rounds, tuning, lossRange, mixingTime, diameter, minLoss, span, play, seed);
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
      Algorithm algorithm, String option, @Nullable Object value, boolean valid, String range) {
    if (value != null) {
      algorithm.requireOption(option);
      if (!valid) {
        throw new InvalidInputException(option + " is " + value + ". It must be " + range + ".");
      }
    }
  }
}
