/** Plays a history to each way of deciding, with no session and no database. */
@NullMarked
package dev.tack.backtest;

import org.jspecify.annotations.NullMarked;
