package dev.tack.learn.engine;

import dev.tack.round.Charge;
import dev.tack.round.Input;

/**
 * What came of a round's feedback.
 *
 * @param weights the experts' in that round
 * @param facts the features and conditions under which it was played
 */
public record Settlement(Charge charge, double[] weights, Input.Context facts) {}
