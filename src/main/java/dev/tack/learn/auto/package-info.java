/** The default learner. docs/algorithms.md describes it, and says how its constants were set. */
@NullMarked
package dev.tack.learn.auto;

import org.jspecify.annotations.NullMarked;
