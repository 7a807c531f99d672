package dev.tack.service.storage;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An MDP as lists show it. */
public record MdpSummary(
    UUID id,
    @Nullable String name,
    Instant createdAt,
    String model,
    int stateCount,
    int pairCount) {}
