/** Estimates and learners for partial feedback. */
@NullMarked
package dev.tack.learn.partial;

import org.jspecify.annotations.NullMarked;
