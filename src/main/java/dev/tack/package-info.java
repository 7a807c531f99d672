/** The entry point. The packages below this one depend on each other in one direction only. */
@NullMarked
package dev.tack;

import org.jspecify.annotations.NullMarked;
