package dev.tack.learner;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The algorithms that Tack offers, with what each needs and promises. */
public enum Algorithm {
  AUTO(
      "any",
      "hint",
      "Mirror-descent learners and planners under a meta-learner that follows whichever does best."
          + " Needs no parameters.",
      "Dynamic regret of the paper's order at any length, up to logarithmic factors; for infinite"
          + " horizon, if every policy mixes."),
  O_REPS(
      "loop-free infinite-horizon",
      "rounds tuning lossRange",
      "One mirror-descent learner with a small, fixed step.",
      "Regret against the best fixed policy grows as the root of the rounds. None against changing"
          + " policies."),
  DO_REPS(
      "loop-free infinite-horizon",
      "rounds tuning lossRange",
      "Mirror-descent learners with steps of all sizes, weighted by Hedge.",
      "Dynamic regret grows as the root of rounds times the comparator's path length. For infinite"
          + " horizon, on stationary losses only."),
  OPTIMISTIC_DO_REPS(
      "loop-free",
      "rounds tuning lossRange hint",
      "do-reps that leans on a forecast of the next loss.",
      "As do-reps, with the summed squared errors of the hints in place of the rounds."),
  REDO_REPS(
      "infinite-horizon",
      "rounds tuning lossRange mixingTime",
      "do-reps that charges each learner for changing its policy.",
      "Dynamic regret on true losses grows as the root of mixing time, rounds and path length, plus"
          + " a term for the comparator's switches."),
  CODO_REPS(
      "ssp",
      "rounds tuning lossRange diameter play",
      "Mirror-descent learners for each step size and episode length, with corrections.",
      "Dynamic regret of order sqrt((H + P)(H + P + B)), for the comparators' hitting time H, path"
          + " length P and loss B."),
  OPTIMISTIC_CODO_REPS(
      "ssp",
      "rounds tuning lossRange diameter play hint",
      "codo-reps that holds each learner with and without the hint.",
      "As codo-reps, and better where the hints are good."),
  SSP_O_REPS(
      "ssp",
      "rounds tuning lossRange diameter minLoss",
      "The paper's baseline: one mirror-descent learner under a fixed cap.",
      "None against changing policies."),
  ADA_O_REPS(
      "ssp",
      "rounds tuning lossRange diameter play",
      "The paper's baseline: one mirror-descent learner for each cap.",
      "None against changing policies."),
  GREEDY("any", "", "Plans on the last loss.", "None."),
  FOLLOW_THE_LEADER("any", "", "Plans on the mean of all losses.", "None."),
  FADING_LEADER("any", "memory", "Plans on a fading mean of the losses.", "None.");

  private final String models;
  private final String options;
  private final String summary;
  private final String guarantee;

  Algorithm(String models, String options, String summary, String guarantee) {
    this.models = models;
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
                    "algorithm "
                        + Words.quote(id)
                        + " is unknown. Choose from "
                        + ids(any -> true)
                        + "."));
  }

  /** The name in the API. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean fits(ModelKind kind) {
    return models.equals("any") || models.contains(kind.id());
  }

  /** The options that it uses, beside the seed, which all take. */
  public List<String> options() {
    return options.isEmpty() ? List.of() : List.of(options.split(" "));
  }

  public boolean takesHints() {
    return options.contains("hint");
  }

  /** Whether it is from the paper, and so needs planned rounds and a loss range. */
  public boolean fromPaper() {
    return options.contains("lossRange");
  }

  public String summary() {
    return summary;
  }

  public String guarantee() {
    return guarantee;
  }

  void requireOption(String option) {
    if (!options.contains(option)) {
      throw new InvalidInputException(
          id()
              + " does not use "
              + option
              + ". Leave it out, or choose an algorithm that does: "
              + ids(other -> other.options.contains(option))
              + ".");
    }
  }

  void requireFits(ModelKind kind) {
    if (!fits(kind)) {
      throw new InvalidInputException(
          id()
              + " does not work on this MDP, whose model is "
              + kind.id()
              + ". These do: "
              + ids(other -> other.fits(kind))
              + ".");
    }
  }

  private static String ids(Predicate<Algorithm> wanted) {
    return Arrays.stream(values())
        .filter(wanted)
        .map(Algorithm::id)
        .collect(Collectors.joining(", "));
  }
}
