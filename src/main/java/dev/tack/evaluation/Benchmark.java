package dev.tack.evaluation;

import dev.tack.api.PublicApi;

/**
 * What a sequence of comparator policies would have lost.
 *
 * @param total its losses; {@code moved} is its path length P̄
 * @param policyChange P: the sum over rounds of the largest L1 change in any state's actions
 */
@PublicApi
public record Benchmark(Outcome total, double policyChange) {}
