package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.engine.Input;
import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.GapFiller;
import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.PlayedRound;
import dev.tack.evaluation.RegretBound;
import dev.tack.mdp.Conditions;
import dev.tack.mdp.Model;
import dev.tack.strategy.Loss;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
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
  public Comparison against(SessionState session, List<Hindsight.Piece> pieces) {
    return compare(session, hindsight -> hindsight.of(pieces));
  }

  /** Turns feedback, round after round, into losses. */
  private static Function<Input.Feedback, Loss> wholeLosses(SessionState session) {
    Model model = session.mdp().model();
    if (!session.info().settings().partial()) {
      return feedback -> feedback.costs().toLoss(model);
    }
    GapFiller filler = new GapFiller(model.mdp());
    return feedback -> filler.fill(feedback.round(), feedback.costs()).toLoss(model).bounded(model);
  }

  private Comparison compare(SessionState session, Function<Hindsight, Benchmark> comparator) {
    Model model = session.mdp().model();
    AtomicBoolean conditional = new AtomicBoolean();
    Runnable goesOn = cancellation.watch(session.info(), () -> false);
    Iterable<PlayedRound> losses =
        () -> {
          Function<Input.Feedback, Loss> whole = wholeLosses(session);
          return history
              .rounds(session, 1, session.closed())
              .map(
                  event -> {
                    goesOn.run();
                    Input.Context facts = event.facts();
                    Conditions conditions =
                        facts == null ? model.usualConditions() : facts.conditions(model);
                    conditional.compareAndSet(false, !conditions.areUsual());
                    return new PlayedRound(
                        whole.apply(requireNonNull(event.feedback())), conditions);
                  })
              .iterator();
        };
    try (MemoryBudget.Scope scratch = budget.open()) {
      history.reserveChunks(session, 2);
      budget.reserve(HeapUse.ofRound(0, model));
      Benchmark other =
          comparator.apply(new Hindsight(model, losses, session.closed(), outcome -> {}));
      return new Comparison(
          other.total(),
          session.engine().total().expectedLoss() - other.total().expectedLoss(),
          session.info().settings().partial()
              ? new RegretBound(
                  null, "Only some losses were seen, so the true regret cannot be known.")
              : RegretBound.of(session.engine(), other),
          conditional.get());
    }
  }
}
