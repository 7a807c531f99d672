/**
 * What an algorithm on a table of transitions is, the parts that several share, and the planners.
 */
@NullMarked
package dev.tack.learn.strategy;

import org.jspecify.annotations.NullMarked;
