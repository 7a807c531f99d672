package dev.tack.learn.strategy;

import dev.tack.round.Conditions;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a round before it is decided.
 *
 * @param features one value for each, perhaps step by step; empty if none is known
 * @param mass for infinite horizon, the system's probability of being in each live state; else
 *     empty
 */
public record KnownAhead(
    @Nullable Loss hint, double[] features, Conditions conditions, double[] mass) {}
