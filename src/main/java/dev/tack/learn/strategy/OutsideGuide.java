package dev.tack.learn.strategy;

import dev.tack.mdp.Plan;

/**
 * What a learner expects of the open round. It decides the states outside the live ones.
 *
 * @param loss a forecast over declared pairs
 * @param plan what is best in the live states
 */
public record OutsideGuide(double[] loss, Plan plan) {}
