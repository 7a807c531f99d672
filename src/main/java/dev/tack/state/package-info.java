/** The state of a learner: named arrays, with cheap rollback and a form that outlives releases. */
@NullMarked
package dev.tack.state;

import org.jspecify.annotations.NullMarked;
