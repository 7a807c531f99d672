package dev.tack.io.request;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Asks for the next round while one waits for its loss. */
public record RoundRequest(
    @Schema(
            description =
                "The round that is to wait. It makes a retry safe. Default: the open round.")
        @Nullable Long round) {}
