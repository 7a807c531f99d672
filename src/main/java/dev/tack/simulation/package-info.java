/** Worlds, streams of losses, and the experiments that run on them. */
@NullMarked
package dev.tack.simulation;

import org.jspecify.annotations.NullMarked;
