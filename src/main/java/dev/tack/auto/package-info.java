/**
 * The default learner. {@link dev.tack.auto.Auto} is the outline, and each step has its own class.
 */
@NullMarked
package dev.tack.auto;

import org.jspecify.annotations.NullMarked;
