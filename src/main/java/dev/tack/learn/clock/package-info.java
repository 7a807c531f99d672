/**
 * A session on a clock: it joins the record, the forecasters and a controller, and charges the
 * decisions.
 */
@NullMarked
package dev.tack.learn.clock;

import org.jspecify.annotations.NullMarked;
