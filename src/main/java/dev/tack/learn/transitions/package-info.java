/**
 * The learner for models whose transitions are unknown, or only believed. It plans on counts, and
 * starts over where they stop fitting. docs/algorithms.md describes it.
 */
@NullMarked
package dev.tack.learn.transitions;

import org.jspecify.annotations.NullMarked;
