package dev.tack.service.session;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.GapFiller;
import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.learner.Settings;
import dev.tack.numeric.Checkup;
import dev.tack.problem.RoundProblem;
import dev.tack.round.PlayedRound;
import dev.tack.service.limits.HeapUse;
import dev.tack.service.limits.MemoryBudget;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Compares a session with policies chosen in hindsight, or by the client. */
@Service
public class RegretService {
  /**
   * A comparator's result, and the theorem's bound on the regret against it.
   *
   * @param conditional whether any round had closures or a start of its own
   */
  public record Comparison(Outcome total, double regret, RegretBound bound, boolean conditional) {}

  private final HistoryService history;
  private final MemoryBudget budget;
  private final Cancellation cancellation;

  RegretService(HistoryService history, MemoryBudget budget, Cancellation cancellation) {
    this.history = history;
    this.budget = budget;
    this.cancellation = cancellation;
  }

  /** The root of the closed rounds. */
  public static long usualWindow(SessionState session) {
    return (long) Math.max(1, Math.ceil(Math.sqrt((double) session.closed())));
  }

  /** Against the best policy for each window of so many rounds. */
  public Comparison againstBest(SessionState session, long window) {
    return compare(session, hindsight -> hindsight.bestPerWindow(window));
  }

  /** Against the client's policies, of which the first starts at round 1. */
  public Comparison against(SessionState session, Function<Comparators, Benchmark> own) {
    return compare(session, own);
  }

  private Comparison compare(SessionState session, Function<Comparators, Benchmark> comparator) {
    RoundProblem problem = session.mdp().rounds();
    Settings settings = session.info().settings();
    AtomicBoolean conditional = new AtomicBoolean();
    Runnable goesOn = cancellation.watch(session.info(), () -> false);
    Supplier<Stream<PlayedRound>> rounds =
        () -> {
          Stream<PlayedRound> given =
              history
                  .rounds(session, 1, session.closed())
                  .map(
                      event -> {
                        goesOn.run();
                        Checkup.run();
                        PlayedRound round = event.played(session.engine().flatForm());
                        conditional.compareAndSet(false, round.hasConditions(problem.mdp()));
                        return round;
                      });
          return settings.partial() ? GapFiller.filled(problem.mdp(), given) : given;
        };
    try (MemoryBudget.Scope scratch = budget.open()) {
      history.reserveChunks(session, 2);
      budget.reserve(
          HeapUse.ofRound(0, session.mdp().footprint())
              + problem.comparatorBytes(session.closed()));
      Benchmark other =
          comparator.apply(problem.comparators(rounds, session.closed(), RoundListener.NONE));
      return new Comparison(
          other.total(),
          session.engine().total().expectedLoss() - other.total().expectedLoss(),
          settings.partial()
              ? new RegretBound(
                  null, "Only some losses were seen, so the true regret cannot be known.")
              : problem.bound(settings, session.engine().report(), other),
          conditional.get());
    }
  }
}
