package dev.tack.learner;

import dev.tack.api.PublicApi;
import org.jspecify.annotations.Nullable;

/**
 * One member of an ensemble, as of the open round.
 *
 * @param weight its share in what is played
 * @param stepSize a mirror-descent learner's η, for losses scaled to [0, 1]
 * @param cap the longest expected episode that it allows itself in an SSP
 */
@PublicApi
public record Expert(String name, double weight, @Nullable Double stepSize, @Nullable Double cap) {}
