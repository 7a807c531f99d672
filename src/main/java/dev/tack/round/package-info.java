/** What is said of a round, and what is decided for it, as immutable values. */
@NullMarked
package dev.tack.round;

import org.jspecify.annotations.NullMarked;
