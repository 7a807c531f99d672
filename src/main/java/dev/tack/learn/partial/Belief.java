package dev.tack.learn.partial;

/**
 * What each cell is taken to cost, in one step or in each.
 *
 * @param doubt how much less it may well cost, as far as that is worth finding out
 */
record Belief(double[] mean, double[] doubt) {}
