package dev.tack.projection;

/**
 * An occupancy measure with its logarithm. The arrays must not be written to.
 *
 * @param log ln q; without a floor it goes on below the smallest q that is stored
 * @param capped whether an SSP's cap held it back, so that a higher cap would give another measure
 */
public record Point(double[] q, double[] log, boolean capped) {}
