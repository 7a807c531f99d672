package dev.tack.strategy;

import org.jspecify.annotations.Nullable;

/** What is known of a round before it is decided. */
public record Foresight(@Nullable Loss hint) {}
