package dev.tack.problem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Learnt;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.transitions.CountPlanner;
import dev.tack.learn.transitions.TransitionPlayer;
import dev.tack.learner.Algorithm;
import dev.tack.learner.LossRange;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.TransitionPrior;
import dev.tack.mdp.Words;
import dev.tack.numeric.Lazy;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Report;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model with a horizon whose transitions are unknown, or only believed. */
public final class LearntProblem implements RoundProblem {
  public static final String KIND = "learnt";

  /** Why nothing is compared with such a model's learner. */
  private static final String NO_HINDSIGHT =
      "This MDP's transitions are learnt, so what another policy would have lost cannot be known. A"
          + " session's /transitions has what it believes, as an MDP that can be planned on.";

  /** Reopening replays about a second: so many pairs in a step. */
  private static final double REPLAYED_PAIRS = 2e7;

  private final Definition definition;
  private final Mdp mdp;
  private final TransitionPrior prior;
  private final Supplier<Naming> naming;

  /** The pairs of which nothing is known. */
  private final int[] unknown;

  LearntProblem(Definition definition, SizeLimits limits) {
    this.definition = definition;
    mdp = definition.mdp();
    prior = requireNonNull(definition.prior());
    naming = new Lazy<>(() -> Naming.of(definition.mdp(), definition.formulas()));
    unknown =
        IntStream.range(0, mdp.pairs())
            .filter(j -> !mdp.hasOutcomes(j) && mdp.acts(mdp.state(j)))
            .toArray();
    if (mdp.horizon() == 0) {
      throw new InvalidInputException(
          (unknown.length > 0
                  ? "The row of "
                      + mdp.describe(unknown[0])
                      + " lacks the field next. Add it, or give"
                  : "The rows have a certainty or counts. Leave those out, or give")
              + " the MDP a horizon: transitions are learnt only in an MDP that has one.");
    }
    if (!mdp.pricing().signals().isEmpty()) {
      throw new InvalidInputException(
          "Transitions are learnt only in an MDP without signals. Leave per out, and report each"
              + " step's loss.");
    }
    List<String> stuck =
        IntStream.range(0, mdp.states().size())
            .filter(x -> !mdp.acts(x) && !mdp.goals().get(x))
            .mapToObj(mdp.states()::get)
            .toList();
    if (!stuck.isEmpty()) {
      throw new InvalidInputException(
          "These states have no actions: "
              + Words.quote(stuck)
              + ". Where transitions are learnt, any state may be reached. Give them actions, or"
              + " list them in goals.");
    }
    if ((long) mdp.horizon() * (mdp.pairs() + mdp.next().length) > limits.unrolled()) {
      throw new LimitException(
          "The MDP's pairs and transitions, times its horizon, are too many",
          limits.unrolled(),
          "unrolled");
    }
    Costs.requireInRange(
        requireNonNullElse(mdp.baseLoss(), new double[0]),
        false,
        j -> "The loss of " + mdp.describe(j));
    Costs.requireInRange(
        mdp.pricing().endLoss(), false, x -> "The endLoss of " + Words.quote(mdp.states().get(x)));
  }

  @Override
  public Definition definition() {
    return definition;
  }

  @Override
  public Naming naming() {
    return naming.get();
  }

  @Override
  public Description describe() {
    return Description.ofHorizon(mdp);
  }

  @Override
  public String guarantee(Settings settings) {
    return "None where transitions are learnt.";
  }

  @Override
  public Learnt believed(Engine learner) {
    return requireNonNull(learner.view().learnt());
  }

  @Override
  public boolean takesMoves() {
    return true;
  }

  @Override
  public void requireHindsight() {
    throw new InvalidInputException(NO_HINDSIGHT);
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public boolean episodic() {
    return true;
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            mdp.warnings().stream(),
            unknown.length == 0 || unknown.length == mdp.pairs()
                ? Stream.of()
                : Stream.of(
                    "These have no next, so a session must learn where they lead, and a plan avoids"
                        + " them: "
                        + Words.list(
                            Arrays.stream(unknown).limit(6).mapToObj(mdp::describe).toList(),
                            unknown.length)
                        + "."))
        .toList();
  }

  @Override
  public boolean needsLoss(int pair) {
    return mdp.acts(mdp.state(pair));
  }

  @Override
  public Engine engine(Settings settings) {
    if (!settings.partial()) {
      throw new InvalidInputException(
          "This MDP's transitions are learnt from the steps that are seen. Start the session with"
              + " \"feedback\": \"partial\".");
    }
    if (settings.algorithm() != Algorithm.AUTO) {
      throw new InvalidInputException(
          settings.algorithm().id()
              + " needs known transitions. auto learns them, and with \"explore\": false it acts on"
              + " what it has seen.");
    }
    if (!settings.features().isEmpty() || settings.period() != null) {
      throw new InvalidInputException(
          "features and period are not used where transitions are learnt. Leave them out.");
    }
    LossRange range = settings.lossRange();
    return new Engine(
        mdp,
        0,
        state ->
            new TransitionPlayer(
                mdp,
                prior,
                range == null ? null : new double[] {range.low(), range.high()},
                requireNonNullElse(settings.explore(), true),
                state.scope("learner")));
  }

  @Override
  public Comparators comparators(
      Supplier<Stream<PlayedRound>> rounds, long count, RoundListener listener) {
    throw new InvalidInputException(NO_HINDSIGHT);
  }

  @Override
  public @Nullable RunningBest runningBest() {
    return null;
  }

  /** Takes the rows as they stand, and an untried pair to lead to the worst state. */
  @Override
  public Planned plan(Costs costs, double @Nullable [] start, boolean withValues) {
    if (unknown.length == mdp.pairs()) {
      throw new InvalidInputException(
          "No row has a next, so there is nothing to plan on. A session learns the transitions.");
    }
    double[] loss = costs.declared(mdp);
    Costs.requireInRange(loss, false, j -> "loss of " + mdp.describe(j));
    CountPlanner planner = CountPlanner.ofFacts(mdp, loss);
    CountPlanner.Plan best = planner.plan();
    return new Planned(
        planner.follow(best.policy(), requireNonNullElse(start, mdp.start())).expectedLoss(),
        best.policy(),
        withValues ? stateValues(best.actionValues()) : null,
        withValues ? best.actionValues() : null);
  }

  private double[] stateValues(double[] actionValues) {
    int states = mdp.states().size();
    double[] ends = Arrays.copyOf(mdp.pricing().endLoss(), states);
    return IntStream.range(0, mdp.horizon() * states)
        .mapToDouble(
            place -> {
              int x = place % states;
              int offset = place / states * mdp.pairs();
              return mdp.acts(x)
                  ? Arrays.stream(
                          actionValues,
                          offset + mdp.firstPair()[x],
                          offset + mdp.firstPair()[x + 1])
                      .min()
                      .orElseThrow()
                  : ends[x];
            })
        .toArray();
  }

  @Override
  public RegretBound bound(Settings settings, Report learner, Benchmark comparator) {
    return new RegretBound(null, NO_HINDSIGHT);
  }

  @Override
  public Footprint footprint() {
    return new Footprint(
        200L * (mdp.states().size() + mdp.actions().size())
            + 40L * mdp.pairs()
            + 24L * mdp.next().length
            + 4096,
        mdp.pairs() * mdp.horizon(),
        10.0 * mdp.pairs() * mdp.horizon());
  }

  @Override
  public double stepsPerCheckpoint(Settings settings, Machine learner) {
    return Math.max(8, Math.min(256, REPLAYED_PAIRS / mdp.pairs() / mdp.horizon()));
  }
}
