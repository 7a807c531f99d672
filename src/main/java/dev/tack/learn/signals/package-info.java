/**
 * Plays the rounds of a model with signals, by joining the record, forecasters and a controller.
 */
@NullMarked
package dev.tack.learn.signals;

import org.jspecify.annotations.NullMarked;
