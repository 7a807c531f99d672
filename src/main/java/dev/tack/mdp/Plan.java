package dev.tack.mdp;

/**
 * A deterministic policy on the live model.
 *
 * @param choice the live pair that each live state takes
 * @param occupancy how often it takes each live pair
 */
public record Plan(int[] choice, double[] occupancy) {}
