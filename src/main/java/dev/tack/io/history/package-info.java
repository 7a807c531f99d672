/** Reads a table of past costs into rounds, and writes one. */
@NullMarked
package dev.tack.io.history;

import org.jspecify.annotations.NullMarked;
