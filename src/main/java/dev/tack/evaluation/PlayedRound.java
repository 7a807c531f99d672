package dev.tack.evaluation;

import dev.tack.mdp.Conditions;
import dev.tack.strategy.Loss;

/**
 * A closed round, as comparators face it.
 *
 * @param loss a declared one, with the end losses in it
 */
public record PlayedRound(Loss loss, Conditions conditions) {}
