package dev.tack.problem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Settlement;
import dev.tack.learner.Settings;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Walker;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Plays rounds to a learner as a client would, and scores it on the true costs. The backtest and
 * every experiment run this one loop.
 */
public final class Trial {
  private final Engine engine;
  private final Queue<Input.Feedback> underWay = new ArrayDeque<>();
  private @Nullable Walker walker;
  private int delay;
  private LongFunction<@Nullable String> times = round -> null;

  public Trial(RoundProblem problem, Settings settings) {
    engine = problem.engine(settings).start();
  }

  /** The learner, whose feedback must be partial, sees only one drawn walk of each round. */
  public Trial walking(long seed) {
    walker = new Walker(engine.mdp(), new SplittableRandom(seed));
    return this;
  }

  /** Each round's costs come so many rounds late. */
  public Trial late(int rounds) {
    delay = rounds;
    return this;
  }

  /** Each round comes with the time at which it began. */
  public Trial timed(LongFunction<@Nullable String> began) {
    times = began;
    return this;
  }

  public Engine engine() {
    return engine;
  }

  /**
   * Plays so many rounds, and returns each one's true expected loss.
   *
   * @param truth a round's whole costs, asked for once while it is open
   * @param shown what the learner is told of them; where that is null, the truth or a walk on it
   * @param known what it is told ahead of a round
   */
  public double[] run(
      int rounds,
      LongFunction<Costs> truth,
      LongFunction<@Nullable Costs> shown,
      LongFunction<Input.Context> known) {
    Optional.of(known.apply(engine.round()))
        .filter(first -> !first.isEmpty())
        .ifPresent(first -> engine.take(List.of(first)));
    double[] lost = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      long round = engine.round();
      Costs costs = truth.apply(round);
      Costs told =
          walker != null
              ? walker.observe(engine.policy(), costs.declared(engine.mdp()))
              : shown.apply(round);
      Input.Feedback feedback =
          new Input.Feedback(round, requireNonNullElse(told, costs), times.apply(round));
      boolean seesAll = told == null && delay == 0;
      double ahead = seesAll ? 0 : engine.view().wouldLose(costs);
      Settlement settled = close(feedback, known.apply(round + 1));
      lost[i] = seesAll ? requireNonNull(settled).charge().expectedLoss() : ahead;
    }
    return lost;
  }

  /** Plays so many rounds of declared losses, with hints from a stream or with none. */
  public double[] run(
      int rounds, LongFunction<double[]> losses, @Nullable LongFunction<double[]> hints) {
    return run(
        rounds,
        round -> new Costs.Losses(losses.apply(round)),
        round -> null,
        round ->
            Input.Context.of(
                round, hints == null ? null : new Costs.Losses(hints.apply(round)), null));
  }

  private @Nullable Settlement close(Input.Feedback feedback, Input.Context next) {
    if (delay == 0) {
      return engine.take(Input.closing(feedback, next));
    }
    underWay.add(feedback);
    if (underWay.size() > delay) {
      engine.take(List.of(underWay.remove()));
    }
    Input open = new Input.Open(next.round());
    return engine.take(next.isEmpty() ? List.of(open) : List.of(open, next));
  }
}
