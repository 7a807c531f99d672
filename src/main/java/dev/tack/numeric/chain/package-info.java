/**
 * Transitions as a sparse matrix: its graph, the Markov chains of its policies, and value
 * iteration.
 */
@NullMarked
package dev.tack.numeric.chain;

import org.jspecify.annotations.NullMarked;
