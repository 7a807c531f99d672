package dev.tack.problem;

import static java.util.Objects.requireNonNullElse;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.Hindsight;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.formula.FormulaModel;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.TabularPlayer;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.Solution;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Polytope;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Report;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model whose transitions are a fixed table, with the analysis that all its sessions share. */
public final class TabularProblem implements RoundProblem {
  /**
   * In a small model. A checkpoint is then a small part of the log, and reopening takes a moment.
   */
  private static final int MOST_STEPS_UNSAVED = 256;

  /** Any closer, and checkpoints would cost as much as the rounds between them. */
  private static final int LEAST_STEPS_UNSAVED = 16;

  /** Where auto plans by sweeps, a checkpoint costs as much as eight of its rounds. */
  private static final int LEAST_SWEPT_STEPS_UNSAVED = 48;

  /** The multiplications of solver passes that reopening should replay. */
  private static final double REPLAY_COST = 2e8;

  /** Where a round takes seconds, checkpoints are closer still, as reopening would take minutes. */
  private static final double MOST_REPLAY_COST = 3e9;

  private final Polytope polytope;
  private final @Nullable FormulaModel formulas;
  private final Supplier<Naming> naming;

  TabularProblem(Polytope polytope, @Nullable FormulaModel formulas) {
    this.polytope = polytope;
    this.formulas = formulas;
    naming = new Lazy<>(() -> Naming.of(polytope.model().mdp(), formulas));
  }

  public TabularProblem(Polytope polytope) {
    this(polytope, null);
  }

  public TabularProblem(Model model) {
    this(new Polytope(model));
  }

  public Model model() {
    return polytope.model();
  }

  @Override
  public Definition definition() {
    return new Definition(model().mdp(), formulas, null);
  }

  @Override
  public Naming naming() {
    return naming.get();
  }

  @Override
  public Description describe() {
    Model model = model();
    return new Description(
        mdp().states().size(),
        mdp().pairs(),
        mdp(),
        mdp().pricing().signals(),
        model.live().states(),
        model.live().pairs(),
        model.kind() == ModelKind.LOOP_FREE ? model.longestEpisode() : null,
        episodic() ? model.hittingTime() : null,
        episodic() ? model.diameter() : null,
        polytope.factorised() ? "factorised" : "iterative",
        null);
  }

  @Override
  public String guarantee(Settings settings) {
    return !settings.partial()
        ? settings.algorithm().guarantee()
        : settings.algorithm().fromPaper()
            ? "Expected regret against the best fixed policy grows as the root of rounds times"
                + " pairs."
            : "None under partial feedback.";
  }

  @Override
  public String kind() {
    return model().kind().id();
  }

  @Override
  public boolean episodic() {
    return model().kind() != ModelKind.INFINITE_HORIZON;
  }

  @Override
  public List<String> warnings() {
    return model().warnings();
  }

  @Override
  public boolean needsLoss(int pair) {
    return model().counts(pair) || !episodic();
  }

  @Override
  public Engine engine(Settings settings) {
    return TabularPlayer.engine(polytope, settings);
  }

  @Override
  public Comparators comparators(
      Supplier<Stream<PlayedRound>> rounds, long count, RoundListener listener) {
    return new Hindsight(model(), rounds, count, listener);
  }

  @Override
  public RunningBest runningBest() {
    return new TabularBest(model());
  }

  @Override
  public RegretBound bound(Settings settings, Report learner, Benchmark comparator) {
    return RegretBound.of(polytope, settings, learner, comparator);
  }

  @Override
  public Footprint footprint() {
    return new Footprint(
        model().bytes() + polytope.bytes(), model().live().pairs(), polytope.iterationCost());
  }

  @Override
  public double stepsPerCheckpoint(Settings settings, Machine learner) {
    double cost = polytope.iterationCost();
    boolean swept = !episodic() && settings.algorithm() == Algorithm.AUTO;
    double least =
        model().kind() == ModelKind.LOOP_FREE
            ? LEAST_STEPS_UNSAVED
            : Math.min(
                swept ? LEAST_SWEPT_STEPS_UNSAVED : LEAST_STEPS_UNSAVED,
                Math.max(2, Math.floor(MOST_REPLAY_COST / cost)));
    return Math.max(least, Math.min(MOST_STEPS_UNSAVED, REPLAY_COST / cost));
  }

  @Override
  public Planned plan(Costs costs, double @Nullable [] start, boolean withValues) {
    double[] loss = costs.declared(mdp());
    if (!Double.isFinite(Vectors.maxAbs(loss))) {
      throw new InvalidInputException("A loss overflows. Give the signals in larger units.");
    }
    if (start == null && !withValues) {
      Model.Optimum best = model().plan(loss);
      return new Planned(best.expectedLoss(), best.policy(), null, null);
    }
    Solution best = model().solve(loss);
    return new Planned(
        best.lossFrom(mdp(), requireNonNullElse(start, mdp().start())),
        best.policy(),
        withValues ? best.stateValues(mdp()) : null,
        withValues ? best.actionValues(model(), loss) : null);
  }
}
