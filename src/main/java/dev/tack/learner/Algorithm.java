package dev.tack.learner;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The algorithms that Tack offers, with what each needs and promises. */
@PublicApi
public enum Algorithm {
  AUTO(
      EnumSet.allOf(ModelKind.class),
      List.of(Option.HINT, Option.PERIOD),
      "Forecasts, plans and hedges in several ways, and follows whichever does best. Needs no"
          + " parameters.",
      "Dynamic regret of the paper's order at any length, up to logarithmic factors; for infinite"
          + " horizon, if every policy mixes. For full feedback that is not late."),
  O_REPS(
      EnumSet.of(ModelKind.LOOP_FREE, ModelKind.INFINITE_HORIZON),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE),
      "One mirror-descent learner with a small, fixed step.",
      "Regret against the best fixed policy grows as the root of the rounds. None against changing"
          + " policies."),
  DO_REPS(
      EnumSet.of(ModelKind.LOOP_FREE, ModelKind.INFINITE_HORIZON),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE),
      "Mirror-descent learners with steps of all sizes, weighted by Hedge.",
      "Dynamic regret grows as the root of rounds times the comparator's path length. For infinite"
          + " horizon, on stationary losses only."),
  OPTIMISTIC_DO_REPS(
      EnumSet.of(ModelKind.LOOP_FREE),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE, Option.HINT),
      "do-reps that leans on a forecast of the next loss.",
      "As do-reps, with the summed squared errors of the hints in place of the rounds."),
  REDO_REPS(
      EnumSet.of(ModelKind.INFINITE_HORIZON),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE, Option.MIXING_TIME),
      "do-reps that charges each learner for changing its policy.",
      "Dynamic regret on true losses grows as the root of mixing time, rounds and path length, plus"
          + " a term for the comparator's switches."),
  CODO_REPS(
      EnumSet.of(ModelKind.SSP),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE, Option.DIAMETER, Option.PLAY),
      "Mirror-descent learners for each step size and episode length, with corrections.",
      "Dynamic regret of order sqrt((H + P)(H + P + B)), for the comparators' hitting time H, path"
          + " length P and loss B."),
  OPTIMISTIC_CODO_REPS(
      EnumSet.of(ModelKind.SSP),
      List.of(
          Option.ROUNDS,
          Option.TUNING,
          Option.LOSS_RANGE,
          Option.DIAMETER,
          Option.PLAY,
          Option.HINT),
      "codo-reps that holds each learner with and without the hint.",
      "As codo-reps, and better where the hints are good."),
  SSP_O_REPS(
      EnumSet.of(ModelKind.SSP),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE, Option.DIAMETER, Option.MIN_LOSS),
      "The paper's baseline: one mirror-descent learner under a fixed cap.",
      "None against changing policies."),
  ADA_O_REPS(
      EnumSet.of(ModelKind.SSP),
      List.of(Option.ROUNDS, Option.TUNING, Option.LOSS_RANGE, Option.DIAMETER, Option.PLAY),
      "The paper's baseline: one mirror-descent learner for each cap.",
      "None against changing policies."),
  GREEDY(EnumSet.allOf(ModelKind.class), List.of(), "Plans on the last loss.", "None."),
  FOLLOW_THE_LEADER(
      EnumSet.allOf(ModelKind.class), List.of(), "Plans on the mean of all losses.", "None."),
  FADING_LEADER(
      EnumSet.allOf(ModelKind.class),
      List.of(Option.MEMORY),
      "Plans on a fading mean of the losses.",
      "None.");

  /** What an algorithm may be given, beside the seed, which all take. */
  @Internal
  public enum Option {
    ROUNDS("rounds"),
    TUNING("tuning"),
    LOSS_RANGE("lossRange"),
    MIXING_TIME("mixingTime"),
    DIAMETER("diameter"),
    MIN_LOSS("minLoss"),
    MEMORY("memory"),
    PLAY("play"),
    HINT("hint"),
    PERIOD("period");

    private final String id;

    Option(String id) {
      this.id = id;
    }

    /** The name in the API. */
    public String id() {
      return id;
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // Both are unmodifiable copies.
  private final Set<ModelKind> models;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Option> options;

  private final String summary;
  private final String guarantee;

  Algorithm(Set<ModelKind> models, List<Option> options, String summary, String guarantee) {
    this.models = Set.copyOf(models);
    this.options = options;
    this.summary = summary;
    this.guarantee = guarantee;
  }

  /** Finds an algorithm by its name in the API. */
  public static Algorithm named(String id) {
    return Arrays.stream(values())
        .filter(algorithm -> algorithm.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    String.format(
                        "algorithm %s is unknown. Choose from %s.",
                        Words.quote(id), ids(any -> true))));
  }

  /** The name in the API. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean fits(ModelKind kind) {
    return models.contains(kind);
  }

  /** The options that it uses, beside the seed, which all take. */
  public List<String> options() {
    return options.stream().map(Option::id).toList();
  }

  @Internal
  public boolean takes(Option option) {
    return options.contains(option);
  }

  public boolean takesHints() {
    return takes(Option.HINT);
  }

  /** Whether it is from the paper, and so needs planned rounds and a loss range. */
  public boolean fromPaper() {
    return takes(Option.LOSS_RANGE);
  }

  public String summary() {
    return summary;
  }

  public String guarantee() {
    return guarantee;
  }

  /** Refuses an option that it does not use, and names the algorithms that do. */
  @Internal
  public void require(Option option) {
    if (!takes(option)) {
      throw new InvalidInputException(
          String.format(
              "%s does not use %s. Leave it out, or choose an algorithm that does: %s.",
              id(), option.id(), ids(other -> other.takes(option))));
    }
  }

  @Internal
  public void requireFits(ModelKind kind) {
    if (!fits(kind)) {
      throw new InvalidInputException(
          String.format(
              "%s does not work on this MDP, whose model is %s. These do: %s.",
              id(), kind.id(), ids(other -> other.fits(kind))));
    }
  }

  private static String ids(Predicate<Algorithm> wanted) {
    return Arrays.stream(values())
        .filter(wanted)
        .map(Algorithm::id)
        .collect(Collectors.joining(", "));
  }
}
