/**
 * The shape of a history: what its columns hold, and its rows with their times, in order. It needs
 * no rounds.
 */
@NullMarked
package dev.tack.io.shape;

import org.jspecify.annotations.NullMarked;
