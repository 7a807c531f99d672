/** Reads what a session on a clock is told, from JSON and from files. */
@NullMarked
package dev.tack.io.clock;

import org.jspecify.annotations.NullMarked;
