package dev.tack.service.storage;

import java.util.UUID;

/**
 * The idempotency key of a request that gave a session input.
 *
 * @param round the round at which that input began
 */
public record RequestKey(UUID id, String requestHash, long round) {}
