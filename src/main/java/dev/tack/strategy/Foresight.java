package dev.tack.strategy;

import dev.tack.mdp.Conditions;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a round before it is decided.
 *
 * @param features one value for each, or each one's steps one after the other; empty if none is
 *     known
 * @param mass for infinite horizon, the system's probability of being in each live state; else
 *     empty
 */
public record Foresight(
    @Nullable Loss hint, double[] features, Conditions conditions, double[] mass) {}
