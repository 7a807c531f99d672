/** Meta-learners: Hedge and its kin. */
@NullMarked
package dev.tack.learn.meta;

import org.jspecify.annotations.NullMarked;
