/** Reads the learners' state as earlier releases saved it. */
@NullMarked
package dev.tack.learn.legacy;

import org.jspecify.annotations.NullMarked;
