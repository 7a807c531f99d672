package dev.tack.backtest;

import dev.tack.io.json.Numbers;
import dev.tack.round.Trace;
import org.jspecify.annotations.Nullable;

/**
 * What one contender did in one round of a backtest.
 *
 * @param signals with {@code auto}'s story, the round's signals, step by step; else empty
 * @param map with {@code auto}'s story, its policy
 */
public record RoundStory(
    long round,
    String contender,
    @Nullable String time,
    double loss,
    Trace way,
    Numbers signals,
    @Nullable PolicyMap map) {}
