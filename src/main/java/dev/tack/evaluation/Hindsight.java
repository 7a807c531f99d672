package dev.tack.evaluation;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.Model;
import dev.tack.mdp.Plan;
import dev.tack.sparse.Vectors;
import dev.tack.strategy.Loss;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;

/**
 * Scores comparators on a run's losses. It streams them, so its memory does not grow with their
 * number. For infinite horizon a best policy is chosen by its stationary loss, and then also scored
 * by its true loss.
 */
@PublicApi
public final class Hindsight {
  /** A client's declared policy, played from a round until the next piece begins. */
  public record Piece(long from, double[] policy) {}

  private final Model model;
  private final Iterable<PlayedRound> played;
  private final long rounds;
  private final Consumer<Outcome> listener;

  /** The losses are declared ones, and may be iterated several times, also side by side. */
  public Hindsight(Model model, Iterable<double[]> losses, long rounds) {
    this(
        model,
        () ->
            StreamSupport.stream(losses.spliterator(), false)
                .map(loss -> new PlayedRound(Loss.of(model, loss), model.usualConditions()))
                .iterator(),
        rounds,
        outcome -> {});
  }

  /**
   * For rounds with conditions, which every comparator faces too. Only the best for each round is
   * chosen with them in mind.
   *
   * @param listener is told what the comparator loses in each round
   */
  @Internal
  public Hindsight(
      Model model, Iterable<PlayedRound> played, long rounds, Consumer<Outcome> listener) {
    this.model = model;
    this.played = played;
    this.rounds = rounds;
    this.listener = listener;
  }

  /** The best policy for each window of so many rounds; with all the rounds, the best fixed one. */
  public Benchmark bestPerWindow(long window) {
    Iterator<PlayedRound> ahead = played.iterator();
    Iterator<PlayedRound> behind = played.iterator();
    ComparatorRun run = new ComparatorRun(model);
    Plan plan = model.planner().fast();
    for (long done = 0; done < rounds; ) {
      long count = Math.min(window, rounds - done);
      PlayedRound first = ahead.next();
      double[] sum = first.loss().declared();
      for (long k = 1; k < count; k++) {
        sum = Vectors.plusRepeated(sum, ahead.next().loss().declared());
      }
      plan = model.planner().plan(model.toLive(sum), plan).requireFinite();
      boolean detours = window == 1 && first.conditions().closesAny();
      run.switchTo(
          detours ? first.conditions().replan(first.loss().live(), plan) : plan,
          Vectors.over(sum, (double) count));
      for (long k = 0; k < count; k++) {
        listener.accept(run.play(window == 1 ? first : behind.next()));
      }
      done += count;
    }
    return run.result();
  }

  /**
   * The client's own policies. The first piece starts at round 1, and the others follow in order.
   */
  public Benchmark of(List<Piece> pieces) {
    Iterator<PlayedRound> stream = played.iterator();
    ComparatorRun run = new ComparatorRun(model);
    int next = 0;
    for (long round = 1; round <= rounds; round++) {
      if (next < pieces.size() && pieces.get(next).from() == round) {
        SuppliedPolicy supplied = SuppliedPolicy.of(model, pieces.get(next++));
        run.switchTo(
            model.live().policy(model.toLive(supplied.declared())),
            supplied.occupancy(),
            supplied.declared());
      }
      listener.accept(run.play(stream.next()));
    }
    return run.result();
  }
}
