package dev.tack.problem;

import static java.util.Objects.requireNonNull;

import dev.tack.evaluation.Benchmark;
import dev.tack.evaluation.Comparators;
import dev.tack.evaluation.RegretBound;
import dev.tack.evaluation.RoundListener;
import dev.tack.evaluation.ScenarioHindsight;
import dev.tack.formula.FormulaModel;
import dev.tack.formula.Formulas;
import dev.tack.formula.Parameters;
import dev.tack.learn.control.Planners;
import dev.tack.learn.control.ScenarioPlanner;
import dev.tack.learn.control.Stepper;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.signals.ScenarioView;
import dev.tack.learn.signals.SignalRules;
import dev.tack.learner.Algorithm;
import dev.tack.learner.Settings;
import dev.tack.learner.SignalLearner;
import dev.tack.mdp.SizeLimits;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Memo;
import dev.tack.round.Costs;
import dev.tack.round.PlayedRound;
import dev.tack.round.Report;
import dev.tack.round.Scenarios;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A formula model whose signals move the state or enter the loss in any way. */
public final class ScenarioProblem implements RoundProblem {
  public static final String KIND = "scenarios";

  /**
   * Reopening replays so many cases of one expert's scenarios. That is about a second in a service
   * that has just started.
   */
  private static final double REPLAYED_CASES = 4e6;

  private final Definition definition;
  private final FormulaModel source;
  private final Planners planners;
  private final ScenarioPlanner planner;
  private final Supplier<Naming> naming;
  private final Memo<ScenarioProblem> variants = new Memo<>(4);

  ScenarioProblem(Definition definition) {
    this.definition = definition;
    source = requireNonNull(definition.formulas());
    planners = new Planners(source);
    planner = planners.under(new double[0]);
    naming = new Lazy<>(() -> new PointNaming(definition.mdp(), source));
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
  public Actor actor(Engine learner) {
    return new ScenarioActor(naming(), (ScenarioView) learner.view());
  }

  @Override
  public Description describe() {
    return Description.ofHorizon(mdp());
  }

  @Override
  public String guarantee(Settings settings) {
    return "None where signals move the state.";
  }

  @Override
  public boolean costsByPair() {
    return false;
  }

  @Override
  public boolean carriesState() {
    return planner.model.carry;
  }

  @Override
  public IntStream knownSignals() {
    return planner.model.known.stream();
  }

  @Override
  public Parameters parameters() {
    return planner.model.parameters;
  }

  @Override
  public ScenarioProblem under(double[] values, SizeLimits limits) {
    return values.length == 0
        ? this
        : variants.get(
            values,
            () -> {
              FormulaModel model = source.under(values, limits);
              return new ScenarioProblem(new Definition(model.declare(limits), model, null));
            });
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
    return mdp().warnings();
  }

  @Override
  public boolean needsLoss(int pair) {
    return false;
  }

  @Override
  public Engine engine(Settings settings) {
    return SignalLearner.engine(mdp(), planners, settings);
  }

  @Override
  public Comparators comparators(
      Supplier<Stream<PlayedRound>> rounds, long count, RoundListener listener) {
    return new ScenarioHindsight(source, planners, rounds, listener);
  }

  @Override
  public long comparatorBytes(long rounds) {
    return rounds
        * (200 + 8L * mdp().horizon() * source.signals().size() + 32L * mdp().states().size());
  }

  @Override
  public @Nullable RunningBest runningBest() {
    return null;
  }

  @Override
  public Planned plan(Costs costs, double @Nullable [] start, boolean withValues) {
    Formulas model = source.formulas();
    SignalRules rules = new SignalRules(model, 0);
    rules.require(costs, false);
    double[] signals = rules.bySteps(costs);
    double[] values = planner.plan(Scenarios.of(signals), new double[0]).actionValues();
    double[] policy = planner.policy(values, signals);
    Stepper stepper = new Stepper(model, true);
    double loss =
        stepper
            .walk(
                stepper.following(values, signals),
                start == null ? Stepper.start(model) : Stepper.position(model, start),
                signals)
            .loss();
    int actions = model.actions.size();
    return !withValues
        ? new Planned(loss, policy, null, null)
        : new Planned(
            loss,
            policy,
            IntStream.range(0, policy.length / actions)
                .mapToDouble(
                    place ->
                        IntStream.range(place * actions, (place + 1) * actions)
                            .filter(j -> policy[j] > 0)
                            .mapToDouble(j -> values[j])
                            .findFirst()
                            .orElse(Double.NaN))
                .toArray(),
            planner.ofAllowed(values, signals));
  }

  @Override
  public RegretBound bound(Settings settings, Report learner, Benchmark comparator) {
    return new RegretBound(
        null,
        "No guarantee holds where signals move the state. This policy is planned on the model's"
            + " grid, and over several rounds on them as scenarios, so a better one may exist.");
  }

  @Override
  public Footprint footprint() {
    int table = mdp().pairs() * mdp().horizon();
    return new Footprint(
        300L * (mdp().states().size() + mdp().actions().size()) + 40L * mdp().pairs() + 100_000,
        Math.max(table, Math.min(256, planner.mostScenarios()) * mdp().pairs() / 4),
        100.0 * (double) planner.cost());
  }

  @Override
  public double stepsPerCheckpoint(Settings settings, Machine learner) {
    ScenarioPlanner planner = planners.under(learner.parameters());
    int scenarios =
        settings.algorithm() == Algorithm.AUTO ? Math.min(128, planner.mostScenarios()) : 1;
    return Math.max(2, Math.min(64, REPLAYED_CASES / scenarios / (double) planner.cost()));
  }
}
