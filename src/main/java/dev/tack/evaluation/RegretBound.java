package dev.tack.evaluation;

import static java.util.Objects.requireNonNull;

import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A theorem's bound on the regret of all planned rounds, in the user's units.
 *
 * @param value null where no bound with constants applies
 * @param note what the bound assumes, or why there is none
 */
public record RegretBound(@Nullable Double value, String note) {
  /** The bound for a learner's rounds so far against a comparator. */
  public static RegretBound of(
      Polytope polytope, Settings settings, Report learner, Benchmark comparator) {
    Model model = polytope.model();
    Algorithm algorithm = settings.algorithm();
    boolean continuing = model.kind() == ModelKind.INFINITE_HORIZON;
    boolean explicit =
        continuing
            ? algorithm == Algorithm.REDO_REPS
            : algorithm == Algorithm.O_REPS || algorithm == Algorithm.DO_REPS;
    if (!explicit || model.live().pairs() == 0) {
      return none("No theorem gives " + algorithm.id() + " a bound with constants on this model.");
    }
    if (!settings.theory()) {
      return none("The theorems are for tuning theory.");
    }
    if (!learner.warnings().isEmpty()) {
      return none(learner.warnings().get(0));
    }
    if (!model.shiftInvariant()) {
      return none("The theorems assume that all episodes are equally long.");
    }
    Map<String, Double> parameters = learner.parameters();
    double unit = settings.range().unit(model);
    double h = model.longestEpisode();
    double t = settings.plannedRounds() * h;
    double c = requireNonNull(parameters.get("entropyRange"));
    double path = comparator.total().moved();
    if (algorithm == Algorithm.O_REPS) {
      return path > 0
          ? none("o-reps has a bound against fixed policies only.")
          : new RegretBound(
              unit * 2 * h * Math.sqrt(c * settings.plannedRounds()), "For all planned rounds.");
    }
    if (Arrays.stream(polytope.reference()).anyMatch(u -> u < 1 / (t * t) * Math.max(2, t / 2))) {
      return none(
          "Some pairs are so rarely reachable that keeping them above the floor costs more than the"
              + " theorem allows for.");
    }
    double logN = Math.log(learner.experts().get().size());
    double tracking = t * (h * c + 2 * path * Math.log(t));
    if (algorithm == Algorithm.DO_REPS) {
      return new RegretBound(
          unit * (3 * Math.sqrt(tracking) + 2 * Math.sqrt(h * t * logN) + 2),
          "For all planned rounds.");
    }
    double tau = requireNonNull(parameters.get("mixingTime"));
    double bound =
        3 * Math.sqrt((tau + 2) * tracking)
            + (4 * tau + 6) * (Math.sqrt(2 * t * logN) + 1)
            + (tau + 1) * (tau + 1) * comparator.policyChange();
    return new RegretBound(
        unit * bound,
        "For all planned rounds, if every policy contracts by exp(-1/mixingTime) in each step.");
  }

  private static RegretBound none(String why) {
    return new RegretBound(null, why);
  }
}
