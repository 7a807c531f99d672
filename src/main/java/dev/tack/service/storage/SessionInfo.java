package dev.tack.service.storage;

import dev.tack.learner.Settings;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a session is, beside its log. Only its name can change, so a cached one may be out of date
 * in that.
 *
 * @param replayRounds how many rounds it takes over from {@code replayOf}; 0 if it is no replay
 */
public record SessionInfo(
    UUID id,
    UUID mdpId,
    @Nullable String name,
    Instant createdAt,
    Settings settings,
    @Nullable UUID replayOf,
    long replayRounds) {}
