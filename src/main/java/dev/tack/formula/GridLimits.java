package dev.tack.formula;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts a model's grids before anything is built, and says which spacing would make one fit that
 * is too large.
 */
final class GridLimits {
  private GridLimits() {}

  /**
   * Refuses if some variables' points, times a factor, are above a limit.
   *
   * @param setting the one under {@code tack.limits} that raises it; null for a fixed one
   */
  static void require(
      String what, List<Variable> variables, double factor, long limit, @Nullable String setting) {
    if (Grid.count(variables) * factor > limit) {
      throw refusal(what, variables, factor, limit, setting);
    }
  }

  static IllegalArgumentException refusal(
      String what, List<Variable> variables, double factor, long limit, @Nullable String setting) {
    double count = Grid.count(variables) * factor;
    String complaint =
        String.format(
            "The model has %s %s. %s",
            String.format(Locale.ROOT, count < 1e15 ? "%,.0f" : "%.1e", count),
            what,
            coarser(variables, limit / factor));
    return setting == null
        ? new InvalidInputException(complaint + ": the limit is " + limit + ".")
        : new LimitException(complaint, limit, setting);
  }

  /** Thins the variable with most points, until all fit. */
  private static String coarser(List<Variable> variables, double room) {
    List<Variable> thinned = new ArrayList<>(variables);
    while (Grid.count(thinned) > room) {
      int v =
          Vectors.argMax(
              thinned.stream()
                  .mapToDouble(variable -> variable.name().equals("step") ? 0 : variable.points())
                  .toArray());
      if (thinned.isEmpty()
          || thinned.get(v).points() <= 2
          || thinned.get(v).name().equals("step")) {
        return "It needs fewer variables, draws or steps";
      }
      Variable most = thinned.get(v);
      thinned.set(
          v,
          new Variable(
              most.name(),
              most.from(),
              most.to(),
              Math.floor(Math.min(1e12, most.points() - 1) / 2) + 1,
              0));
    }
    return "It would fit with "
        + IntStream.range(0, variables.size())
            .filter(v -> !variables.get(v).equals(thinned.get(v)))
            .mapToObj(
                v -> {
                  Variable given = variables.get(v);
                  return String.format(
                      "by: %s or to: %s for %s",
                      Words.number(thinned.get(v).by()),
                      Words.number(given.from() + (thinned.get(v).points() - 1) * given.by()),
                      given.name());
                })
            .collect(Collectors.joining(", and "));
  }
}
