/** Gathers the rows of a history into steps and rounds, and writes a session's own. */
@NullMarked
package dev.tack.io.history;

import org.jspecify.annotations.NullMarked;
