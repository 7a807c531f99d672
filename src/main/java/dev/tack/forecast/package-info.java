/** Forecasts a series of vectors from its own past, its season and features. It knows no MDP. */
@NullMarked
package dev.tack.forecast;

import org.jspecify.annotations.NullMarked;
