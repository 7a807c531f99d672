package dev.tack.strategy;

import dev.tack.mdp.Conditions;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a round before it is decided.
 *
 * @param features one value for each, or each one's steps one after the other; empty if none is
 *     known
 */
public record Foresight(@Nullable Loss hint, double[] features, Conditions conditions) {}
