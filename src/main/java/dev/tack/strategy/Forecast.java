package dev.tack.strategy;

/**
 * What a learner expects the open round to cost, in the user's units.
 *
 * @param source what it comes from, in words
 * @param period the rounds in a season, if there is one; else 0
 */
public record Forecast(Loss loss, String source, int period) {}
