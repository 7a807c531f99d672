/**
 * The library's learners and their settings. The work is done by {@link dev.tack.engine.Engine}.
 */
@NullMarked
package dev.tack.learner;

import org.jspecify.annotations.NullMarked;
