package dev.tack.session;

import dev.tack.backtest.Backtest;
import dev.tack.backtest.BacktestResult;
import dev.tack.backtest.History;
import dev.tack.engine.Engine;
import dev.tack.learner.Settings;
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

  /** See {@link Backtest#Backtest}. */
  public BacktestResult run(
      LoadedMdp mdp, History history, double @Nullable [] baseline, boolean walks) {
    Settings largest = walks ? history.settings().withPartialFeedback() : history.settings();
    long state = HeapUse.padded(new Engine(mdp.polytope(), largest).bytes(), mdp.model());
    budget.reserve(
        state + HeapUse.ofRound(state, mdp.model()) + 300L * history.batch().entries().size());
    return new Backtest(mdp.polytope(), history, baseline, walks).run(cancellation::requireRunning);
  }
}
