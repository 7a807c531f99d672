package dev.tack.mdp;

/**
 * The best action and the least expected loss in every declared state, step by step of a horizon.
 *
 * @param policy a declared policy
 * @param values each state's expected loss, and for infinite horizon its bias; NaN where no policy
 *     avoids a dead end, or none is best
 * @param gains for infinite horizon, each state's long-run loss a step; else empty
 */
public record Solution(double[] policy, double[] values, double[] gains) {}
