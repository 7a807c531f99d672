/** Base learners, meta-learners, and each named algorithm as a short composition of them. */
@NullMarked
package dev.tack.learner;

import org.jspecify.annotations.NullMarked;
