package dev.tack.backtest;

import java.util.function.Consumer;

/** A backtest that is ready to run. */
public interface BacktestRun {
  /** How often {@link #run} reports progress. */
  long steps();

  /** The progress may throw to stop the work. */
  BacktestResult run(Runnable progress);

  /** Has {@link #run} tell how each round went, if it has rounds to tell of. */
  default BacktestRun telling(Consumer<RoundStory> listener) {
    return this;
  }
}
