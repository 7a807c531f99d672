package dev.tack.learn.strategy;

import dev.tack.mdp.Model;
import dev.tack.round.Conditions;
import dev.tack.round.Forecast;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a round before it is decided.
 *
 * @param hint its signals may have gaps
 * @param certain whether the hint is what the round will cost
 * @param features one value for each, perhaps step by step; empty if none is known
 * @param mass for infinite horizon, the system's probability of being in each live state; else
 *     empty
 */
public record KnownAhead(
    @Nullable Loss hint, boolean certain, double[] features, Conditions conditions, double[] mass) {
  /** What is known, with a learner's own forecast in the hint's gaps. */
  public KnownAhead filled(Model model, Supplier<Optional<Forecast>> own) {
    return hint == null || Arrays.stream(hint.signals()).noneMatch(Double::isNaN)
        ? this
        : new KnownAhead(
            hint.filled(model, own.get().orElse(null)), certain, features, conditions, mass);
  }
}
