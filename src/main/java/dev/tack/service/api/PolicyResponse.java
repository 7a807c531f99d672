package dev.tack.service.api;

import org.jspecify.annotations.Nullable;

/** The open round and its policy. */
record PolicyResponse(long round, @Nullable PolicyJson policy) {}
