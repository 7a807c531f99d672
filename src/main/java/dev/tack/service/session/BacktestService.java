package dev.tack.service.session;

import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.BacktestRun;
import dev.tack.backtest.ClockBacktest;
import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.io.clock.ClockHistory;
import dev.tack.io.history.History;
import dev.tack.learner.Settings;
import dev.tack.numeric.Checkup;
import dev.tack.service.limits.HeapUse;
import dev.tack.service.limits.MemoryBudget;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Runs backtests within the service's memory. It stores nothing. */
@Service
public class BacktestService {
  private final MemoryBudget budget;
  private final Cancellation cancellation;

  BacktestService(MemoryBudget budget, Cancellation cancellation) {
    this.budget = budget;
    this.cancellation = cancellation;
  }

  /** Prepares one, with its memory. See {@link Backtest#Backtest}. */
  public Backtest prepare(
      LoadedMdp mdp,
      History history,
      @Nullable Function<Comparators, Benchmark> baseline,
      boolean walks) {
    Settings largest = walks ? history.settings().withPartialFeedback() : history.settings();
    long state = HeapUse.padded(mdp.problem().engine(largest).bytes(), mdp.footprint());
    budget.reserve(
        state
            + HeapUse.ofRound(state, mdp.footprint())
            + 300L * history.batch().entries().size()
            + mdp.rounds().comparatorBytes(history.batch().entries().size()));
    return new Backtest(mdp.rounds(), history, baseline, walks);
  }

  /** Prepares one on a clock, with the memory of the plans that it holds at once. */
  public BacktestRun prepare(LoadedMdp mdp, ClockHistory history, @Nullable String rule) {
    budget.reserve(
        4 * HeapUse.ofRound(0, mdp.footprint())
            + 2000L * history.engine.record.members.size()
            + 100L * (history.end - history.from));
    return new ClockBacktest(history, rule);
  }

  /** The progress may throw to stop it. So does a shutdown. */
  public BacktestResult run(BacktestRun backtest, Runnable progress) {
    return backtest.run(
        () -> {
          cancellation.requireRunning();
          Checkup.run();
          progress.run();
        });
  }
}
