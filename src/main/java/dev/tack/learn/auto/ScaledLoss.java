package dev.tack.learn.auto;

import dev.tack.learn.strategy.Loss;

/**
 * A round's loss in {@link LossScale}'s unit. The two vectors differ only if it exceeds the unit.
 *
 * @param proportional scaled down as a whole, so that its proportions stay
 * @param clipped with each entry held to [−1, 1], so that its ordinary entries stay
 * @param rescaling the old unit over the new one, by which all that is kept in units is multiplied
 * @param size its largest entry in size, after any shift
 * @param earlierPeak the largest size before it
 */
record ScaledLoss(
    Loss given,
    double[] proportional,
    double[] clipped,
    double rescaling,
    double unit,
    double size,
    double earlierPeak) {}
