/** A kind of model as the service, the backtest and the experiments see it. */
@NullMarked
package dev.tack.problem;

import org.jspecify.annotations.NullMarked;
