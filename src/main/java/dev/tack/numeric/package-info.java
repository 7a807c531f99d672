/** Vectors, growing lists, and work that is shared between threads. */
@NullMarked
package dev.tack.numeric;

import org.jspecify.annotations.NullMarked;
