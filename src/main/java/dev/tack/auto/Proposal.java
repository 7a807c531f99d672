package dev.tack.auto;

import java.util.function.Supplier;

/**
 * What an expert would play. The policy is made on demand, as episodic models seldom need it.
 *
 * @param occupancy for infinite horizon, the policy's stationary one
 */
record Proposal(double[] occupancy, Supplier<double[]> policy) {}
