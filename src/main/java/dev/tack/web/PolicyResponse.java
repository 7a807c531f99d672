package dev.tack.web;

import dev.tack.format.PolicyJson;
import org.jspecify.annotations.Nullable;

/** The open round and its policy. */
record PolicyResponse(long round, @Nullable PolicyJson policy) {}
