package dev.tack.engine;

import dev.tack.evaluation.Outcome;

/**
 * What came of a round's feedback.
 *
 * @param weights the experts' in that round
 * @param facts the features and conditions under which it was played
 */
public record Settlement(Outcome outcome, double[] weights, Input.Context facts) {}
