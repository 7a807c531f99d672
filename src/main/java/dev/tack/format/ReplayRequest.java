package dev.tack.format;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The algorithm under which a session's losses are to be played again. */
@Schema(
    description =
        "The options of a new session, with the same defaults. The source's hints go to an"
            + " algorithm that takes them.")
public record ReplayRequest(
    @Nullable String name,
    @Nullable String algorithm,
    @Nullable Integer rounds,
    @Nullable String tuning,
    @Nullable List<Double> lossRange,
    @Nullable Double mixingTime,
    @Nullable Double diameter,
    @Nullable Double minLoss,
    @Nullable Integer memory,
    @Nullable String play,
    @Nullable Long seed,
    @Nullable Integer period)
    implements Options {}
