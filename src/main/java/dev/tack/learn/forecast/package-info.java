/** Regressions, seasons and the search for a period. */
@NullMarked
package dev.tack.learn.forecast;

import org.jspecify.annotations.NullMarked;
