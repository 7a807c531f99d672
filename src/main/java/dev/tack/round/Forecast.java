package dev.tack.round;

/**
 * What a learner expects the open round to cost, in the user's units.
 *
 * @param loss a declared one, with the end losses in it
 * @param signals those that it was worked out from; else empty
 * @param source what it comes from, in words
 * @param period the rounds in a season, if there is one; else 0
 */
public record Forecast(double[] loss, double[] signals, String source, int period) {}
