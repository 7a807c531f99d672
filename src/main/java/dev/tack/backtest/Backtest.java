package dev.tack.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.GapFiller;
import dev.tack.evaluation.RoundListener;
import dev.tack.io.history.History;
import dev.tack.io.history.Reading;
import dev.tack.io.json.JsonInput;
import dev.tack.io.json.Numbers;
import dev.tack.io.request.PairReader;
import dev.tack.io.request.RegretRequest;
import dev.tack.io.table.PolicyCsv;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.PlayerView;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.mdp.SizeLimits;
import dev.tack.numeric.DoubleList;
import dev.tack.numeric.Vectors;
import dev.tack.problem.RoundProblem;
import dev.tack.problem.Trial;
import dev.tack.round.Batch;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.PlayedRound;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a history to {@code auto} and the planners, on the engine that the service runs, and scores
 * them beside the user's policy and the best ones in hindsight.
 */
public final class Backtest implements BacktestRun {
  private static final List<Contender> LEARNERS =
      List.of(
          Contender.AUTO, Contender.GREEDY, Contender.FADING_LEADER, Contender.FOLLOW_THE_LEADER);

  /** If more of a file than this is left out, the headline says so. */
  private static final double MOST_LEFT_OUT = 0.1;

  private final RoundProblem problem;
  private final History history;
  private final int rounds;
  private final @Nullable Function<Comparators, Benchmark> baseline;
  private final List<Contender> learners;
  private final boolean walks;
  private @Nullable Consumer<RoundStory> stories;

  /**
   * Prepares one.
   *
   * @param baseline scores the user's own policy
   * @param walks whether {@code auto} is also run on what its own actions show
   */
  public Backtest(
      RoundProblem problem,
      History history,
      @Nullable Function<Comparators, Benchmark> baseline,
      boolean walks) {
    this.problem = problem;
    this.history = history;
    this.baseline = baseline;
    this.walks = walks;

    rounds = history.batch().entries().size();
    learners = scenarios() ? LEARNERS.subList(0, 3) : LEARNERS;
    if (walks) {
      problem.engine(history.settings().withPartialFeedback());
    }
  }

  /**
   * Whether signals move the state. No best fixed policy is known then, and every learner is given
   * the known signals.
   */
  private boolean scenarios() {
    return !problem.costsByPair();
  }

  /** Reads a policy as JSON or as CSV, or a rule of formulas. */
  public static Function<Comparators, Benchmark> policy(
      Text text, PairReader pairs, InputLimits limits) {
    String whole = text.whole().strip();

    RegretRequest request =
        pairs.index().isRule(whole)
            ? new RegretRequest(null, null, text.whole())
            : whole.startsWith("{") || whole.startsWith("[")
                ? JsonInput.read(
                    Text.of(("{\"policy\":" + whole + "}").getBytes(UTF_8), UTF_8),
                    limits,
                    RegretRequest.class)
                : new RegretRequest(PolicyCsv.read(text, pairs, limits), null, null);
    return request.resolve(pairs, 1, limits);
  }

  /**
   * Has {@link #run} tell each episode of {@code auto}, and of the baseline or else of foresight.
   */
  @Override
  public Backtest telling(Consumer<RoundStory> listener) {
    stories = problem.episodic() ? listener : null;
    return this;
  }

  @Override
  public long steps() {
    return (long) rounds
        * (learners.size() + (scenarios() ? 1 : 2) + (baseline == null ? 0 : 1) + (walks ? 1 : 0));
  }

  /** The progress is run after each round of each contender, and may throw to stop the work. */
  @Override
  public BacktestResult run(Runnable progress) {
    problem.engine(history.settings()).check(history.batch(), 1);
    Map<Contender, double[]> losses = new EnumMap<>(Contender.class);
    if (baseline != null) {
      losses.put(Contender.BASELINE, inHindsight(Contender.BASELINE, baseline, progress));
    }
    learners.forEach(
        learner ->
            losses.put(
                learner,
                play(
                    new Trial(
                        problem,
                        Settings.of(Algorithm.named(learner.id())).forInputsOf(history.settings())),
                    learner,
                    progress)));
    if (walks) {
      losses.put(
          Contender.AUTO_PARTIAL,
          play(
              new Trial(problem, history.settings().withPartialFeedback()).walking(1),
              Contender.AUTO_PARTIAL,
              progress));
    }
    if (!scenarios()) {
      losses.put(
          Contender.BEST_FIXED,
          inHindsight(
              Contender.BEST_FIXED, hindsight -> hindsight.bestPerWindow(rounds), progress));
    }
    losses.put(
        Contender.BEST_PER_ROUND,
        inHindsight(Contender.BEST_PER_ROUND, hindsight -> hindsight.bestPerWindow(1), progress));
    return BacktestResult.of(
        losses,
        round -> entry(round + 1L).time(),
        new BacktestResult.Source(
            history.settings().features(),
            history.settings().partial(),
            history.batch().warnings(),
            history.reading()),
        caveats(losses),
        null,
        null);
  }

  private List<String> caveats(Map<Contender, double[]> losses) {
    List<String> caveats = new ArrayList<>();
    if (history.reading().leftOut() > MOST_LEFT_OUT) {
      caveats.add(Reading.leftOut(history.reading().leftOut()));
    }
    double foresight = Vectors.sum(requireNonNull(losses.get(Contender.BEST_PER_ROUND)));
    if (!problem.episodic()
        && (!problem.mdp().pricing().signals().isEmpty()
            || losses.values().stream().anyMatch(lost -> Vectors.sum(lost) < foresight))) {
      caveats.add(
          "The MDP has no horizon or goal, so each row is a round of one step, and best-per-round"
              + " looks no further than that row. If a day of rows is one round, give the MDP a"
              + " horizon.");
    }
    losses.entrySet().stream()
        .filter(
            one ->
                scenarios() && Vectors.sum(one.getValue()) < foresight - 1e-9 * Math.abs(foresight))
        .findFirst()
        .ifPresent(
            better ->
                caveats.add(
                    "best-per-round is no true bound here, as "
                        + better.getKey().id()
                        + " lost less. It keeps to the actions of the grid, and is planned on its"
                        + " states. Lower each 'by' for a finer grid."));
    (walks ? history.settings().withPartialFeedback() : history.settings())
        .unusedFeatures()
        .ifPresent(caveats::add);
    problem
        .comparators(this::wholeRounds, rounds, RoundListener.NONE)
        .gridCaveat(
            foresight,
            Vectors.sum(requireNonNull(losses.get(BacktestResult.rival(losses.keySet()))))
                - foresight)
        .ifPresent(caveats::add);
    if (entry(1).published() != null && !scenarios()) {
      caveats.add("auto knew the published signals before each round. The other learners did not.");
    }
    return caveats;
  }

  /**
   * With gaps, each learner's own account rests on its own estimates. All are scored on the same.
   */
  private double[] play(Trial trial, Contender who, Runnable progress) {
    boolean hinted = who == Contender.AUTO || who == Contender.AUTO_PARTIAL || scenarios();
    Iterator<PlayedRound> whole = wholeRounds().iterator();
    return trial
        .timed(round -> entry(round).time())
        .run(
            rounds,
            round -> {
              progress.run();
              Costs costs = whole.next().costs();
              if (stories != null && who == Contender.AUTO) {
                stories.accept(story(round, trial.engine(), costs));
              }
              return costs;
            },
            round -> history.settings().partial() ? entry(round).costs() : null,
            round ->
                round > rounds
                    ? Input.Context.of(round, null, null)
                    : hinted
                        ? entry(round).ahead(round, null)
                        : entry(round).ahead(round, null).withoutHint());
  }

  private RoundStory story(long round, Engine learner, Costs costs) {
    PlayerView auto = learner.view();
    double[] policy = auto.policy();
    return new RoundStory(
        round,
        Contender.AUTO.id(),
        entry(round).time(),
        auto.wouldLose(costs),
        problem.actor(learner).trace(costs),
        new Numbers(
            entry(round).costs() instanceof Costs.Signals signals
                ? signals.values()
                : new double[0]),
        PolicyMap.of(problem.under(learner.parameters(), SizeLimits.NONE), policy, auto.origin()));
  }

  private Batch.Entry entry(long round) {
    return history.batch().entries().get((int) round - 1);
  }

  private Stream<PlayedRound> wholeRounds() {
    Stream<PlayedRound> given =
        LongStream.rangeClosed(1, rounds)
            .mapToObj(
                round ->
                    new PlayedRound(
                        round,
                        entry(round).costs(),
                        entry(round).ahead(round, null).withoutHint()));
    return history.settings().partial() ? GapFiller.filled(problem.mdp(), given) : given;
  }

  private double[] inHindsight(
      Contender who, Function<Comparators, Benchmark> comparator, Runnable progress) {
    DoubleList lost = new DoubleList();
    boolean told = who == (baseline != null ? Contender.BASELINE : Contender.BEST_PER_ROUND);
    var unused =
        comparator.apply(
            problem.comparators(
                this::wholeRounds,
                rounds,
                (charge, way) -> {
                  lost.add(charge.expectedLoss());
                  if (stories != null && told) {
                    stories.accept(
                        new RoundStory(
                            lost.size(),
                            who.id(),
                            null,
                            charge.expectedLoss(),
                            way.get(),
                            new Numbers(new double[0]),
                            null));
                  }
                  progress.run();
                }));
    return lost.toArray();
  }
}
