package dev.tack.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.engine.Batch;
import dev.tack.engine.Costs;
import dev.tack.engine.Engine;
import dev.tack.engine.InputRules;
import dev.tack.engine.Ledger;
import dev.tack.evaluation.Feeder;
import dev.tack.evaluation.GapFiller;
import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.Outcome;
import dev.tack.evaluation.PlayedRound;
import dev.tack.format.InputLimits;
import dev.tack.format.JsonInput;
import dev.tack.format.PairReader;
import dev.tack.format.RegretRequest;
import dev.tack.format.Text;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.state.StateStore;
import dev.tack.strategy.Round;
import dev.tack.table.PolicyCsv;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a history to {@code auto} and the planners, on the engine that the service runs, and scores
 * them beside the user's policy and the best ones in hindsight.
 */
public final class Backtest {
  private static final List<Contender> LEARNERS =
      List.of(
          Contender.AUTO, Contender.GREEDY, Contender.FADING_LEADER, Contender.FOLLOW_THE_LEADER);

  private final Polytope polytope;
  private final Model model;
  private final History history;
  private final int rounds;
  private final double @Nullable [] baseline;
  private final boolean walks;

  /**
   * Prepares one.
   *
   * @param baseline the user's own declared policy
   * @param walks whether {@code auto} is also run on what its own actions show
   */
  public Backtest(Polytope polytope, History history, double @Nullable [] baseline, boolean walks) {
    this.polytope = polytope;
    this.history = history;
    this.baseline = baseline;
    this.walks = walks;
    model = polytope.model();
    rounds = history.batch().entries().size();
  }

  /** Reads a policy as JSON or as CSV. */
  public static double[] policy(Text text, PairReader pairs, InputLimits limits) {
    String whole = text.reader().lines().collect(Collectors.joining("\n")).strip();
    if (!whole.startsWith("{") && !whole.startsWith("[")) {
      return pairs.policy("baseline", PolicyCsv.read(text, pairs, limits));
    }
    Text wrapped = Text.of(("{\"policy\":" + whole + "}").getBytes(UTF_8), UTF_8);
    return JsonInput.read(wrapped, limits, RegretRequest.class)
        .pieces(pairs, 1, limits)
        .get(0)
        .policy();
  }

  /** How often {@link #run} reports progress. */
  public long steps() {
    return (long) rounds * (LEARNERS.size() + 2 + (baseline == null ? 0 : 1) + (walks ? 1 : 0));
  }

  /** The progress is run after each round of each contender, and may throw to stop the work. */
  public BacktestResult run(Runnable progress) {
    history.batch().check(1, new InputRules(model, history.settings()));
    Map<Contender, double[]> losses = new EnumMap<>(Contender.class);
    double[] own = baseline;
    if (own != null) {
      losses.put(
          Contender.BASELINE,
          inHindsight(hindsight -> hindsight.of(List.of(new Hindsight.Piece(1, own))), progress));
    }
    LEARNERS.forEach(
        learner -> losses.put(learner, learn(Algorithm.named(learner.id()), progress)));
    if (walks) {
      Feeder feeder = new Feeder(polytope, history.settings().withPartialFeedback(), 0, 1);
      losses.put(
          Contender.AUTO_PARTIAL,
          wholeCosts().mapToDouble(feeder::play).peek(lost -> progress.run()).toArray());
    }
    losses.put(
        Contender.BEST_FIXED, inHindsight(hindsight -> hindsight.bestPerWindow(rounds), progress));
    losses.put(
        Contender.BEST_PER_ROUND, inHindsight(hindsight -> hindsight.bestPerWindow(1), progress));
    return BacktestResult.of(losses, history);
  }

  private double[] learn(Algorithm algorithm, Runnable progress) {
    Engine engine =
        new Engine(polytope, Settings.of(algorithm).forInputsOf(history.settings()))
            .start(Round.THIS_RELEASE);
    // With gaps, each learner's own account rests on its own estimates. All are scored on the same.
    Ledger ledger = new Ledger(model, new StateStore());
    Iterator<Costs> whole = wholeCosts().iterator();
    history.batch().opening(1, 0, engine.rules()).ifPresent(engine::apply);
    DoubleStream.Builder lost = DoubleStream.builder();
    for (InputRules.Checked step : history.batch().check(1, engine.rules())) {
      Outcome scored =
          history.settings().partial()
              ? ledger.play(engine.occupancy(), engine::policy, whole.next().toLoss(model))
              : null;
      Outcome own = requireNonNull(engine.apply(step)).outcome();
      lost.add(requireNonNullElse(scored, own).expectedLoss());
      progress.run();
    }
    return lost.build().toArray();
  }

  private Stream<Costs> wholeCosts() {
    GapFiller filler = new GapFiller(model.mdp());
    List<Batch.Entry> entries = history.batch().entries();
    return IntStream.range(0, rounds)
        .mapToObj(
            i ->
                history.settings().partial()
                    ? filler.fill(i + 1L, entries.get(i).costs())
                    : entries.get(i).costs());
  }

  private double[] inHindsight(Consumer<Hindsight> comparator, Runnable progress) {
    DoubleStream.Builder lost = DoubleStream.builder();
    Iterable<PlayedRound> played =
        () ->
            wholeCosts()
                .map(costs -> new PlayedRound(costs.toLoss(model), model.usualConditions()))
                .iterator();
    comparator.accept(
        new Hindsight(
            model,
            played,
            rounds,
            outcome -> {
              lost.add(outcome.expectedLoss());
              progress.run();
            }));
    return lost.build().toArray();
  }
}
