/** Worlds, loss streams, experiments and their command line. */
@NullMarked
package dev.tack.simulation;

import org.jspecify.annotations.NullMarked;
