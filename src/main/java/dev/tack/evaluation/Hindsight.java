package dev.tack.evaluation;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.formula.Rule;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Model;
import dev.tack.mdp.Plan;
import dev.tack.numeric.Vectors;
import dev.tack.round.Conditions;
import dev.tack.round.PlayedRound;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Scores comparators on a run's losses. It streams them, so its memory does not grow with their
 * number. For infinite horizon a best policy is chosen by its stationary loss, and then also scored
 * by its true loss.
 */
@PublicApi
public final class Hindsight implements Comparators {
  /** A client's declared policy, played from a round until the next piece begins. */
  public record Piece(long from, double[] policy) {}

  private record Faced(Loss loss, Conditions conditions) {}

  private final Model model;
  private final Supplier<Stream<Faced>> played;
  private final long rounds;
  private final RoundListener listener;

  /** The losses are declared ones, and may be iterated several times, also side by side. */
  public Hindsight(Model model, Iterable<double[]> losses, long rounds) {
    this.model = model;
    this.rounds = rounds;
    played =
        () ->
            StreamSupport.stream(losses.spliterator(), false)
                .map(loss -> new Faced(Loss.of(model, loss), new Conditions(model)));
    listener = RoundListener.NONE;
  }

  /**
   * For rounds with conditions, which every comparator faces too. Only the best for each round is
   * chosen with them in mind.
   *
   * @param listener is told what the comparator loses in each round
   */
  @Internal
  public Hindsight(
      Model model, Supplier<Stream<PlayedRound>> played, long rounds, RoundListener listener) {
    this.model = model;
    this.played =
        () ->
            played
                .get()
                .map(
                    round ->
                        new Faced(
                            Loss.of(model, round.costs()).bounded(model),
                            new Conditions(model, round.facts())));
    this.rounds = rounds;
    this.listener = listener;
  }

  @Override
  public Benchmark bestPerWindow(long window) {
    Iterator<Faced> ahead = played.get().iterator();
    Iterator<Faced> behind = played.get().iterator();
    ComparatorRun run = new ComparatorRun(model);
    Plan plan = model.planner().fast();
    for (long done = 0; done < rounds; ) {
      long count = Math.min(window, rounds - done);
      Faced first = ahead.next();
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
        play(run, window == 1 ? first : behind.next());
      }
      done += count;
    }
    return run.result();
  }

  @Override
  public Benchmark of(List<Piece> pieces) {
    Iterator<Faced> stream = played.get().iterator();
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
      play(run, stream.next());
    }
    return run.result();
  }

  @Override
  @Internal
  public Benchmark of(Rule rule) {
    return of(List.of(new Piece(1, rule.policy(model.mdp()))));
  }

  private void play(ComparatorRun run, Faced round) {
    listener.played(run.play(round.loss, round.conditions), () -> run.trace(round.conditions));
  }
}
