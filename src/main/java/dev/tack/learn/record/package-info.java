/** What is on record of a session's signals. It knows no model, and forecasts nothing. */
@NullMarked
package dev.tack.learn.record;

import org.jspecify.annotations.NullMarked;
