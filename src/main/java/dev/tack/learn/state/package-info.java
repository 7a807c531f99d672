/** A learner's state, as named arrays. */
@NullMarked
package dev.tack.learn.state;

import org.jspecify.annotations.NullMarked;
