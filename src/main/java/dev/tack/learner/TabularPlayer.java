package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Player;
import dev.tack.learn.engine.PlayerView;
import dev.tack.learn.forecast.Forecaster;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FullStrategy;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Ledger;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.PartialStrategy;
import dev.tack.learn.strategy.Strategy;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.numeric.Lazy;
import dev.tack.projection.Polytope;
import dev.tack.round.Charge;
import dev.tack.round.Conditions;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.List;
import java.util.function.Supplier;

/**
 * Plays a {@link Model}, whose transitions are a fixed table. A round is decided as an occupancy
 * measure, by a {@link Strategy}.
 */
public final class TabularPlayer implements Player, PlayerView {
  private final Model model;
  private final Settings settings;
  private final Ledger ledger;
  private final Strategy strategy;
  private final OpenPolicy decision;
  private final SightingCounts sightings;
  private Round open = new Round(1);
  private Supplier<Conditions> conditions;

  private TabularPlayer(Polytope polytope, Settings settings, StateStore state) {
    this.settings = settings;
    model = polytope.model();
    ledger = new Ledger(model, state.scope("ledger"));
    strategy = Strategies.of(polytope, settings, state.scope("learner"));
    decision = new OpenPolicy(model, strategy, state.scope("pinned"));
    sightings = new SightingCounts(model.mdp(), state);
    conditions = () -> new Conditions(model);
  }

  /** An engine with such a player, and no state yet. */
  public static Engine engine(Polytope polytope, Settings settings) {
    settings.requireKnownTransitions();
    return new Engine(
        polytope.model().mdp(),
        settings.features().size(),
        state -> new TabularPlayer(polytope, settings, state));
  }

  /**
   * The open round's occupancy measure in such an engine, over live pairs. It must not be written
   * to.
   */
  public static double[] occupancy(Engine engine) {
    return ((TabularPlayer) engine.view()).decision.occupancy();
  }

  @Override
  public void check(List<Input> step) {
    new InputRules(model, settings).check(step);
  }

  @Override
  public void start() {
    strategy.start(new Round(1));
  }

  @Override
  public void decide(Round round, Input.Context known, boolean replayed) {
    decision.unpin();
    restored(round, known);
    if (!replayed && model.kind() == ModelKind.INFINITE_HORIZON && conditions.get().closesAny()) {
      conditions.get().requireWayFrom(ledger.mass());
    }
    Loss hint = known.hint() == null ? null : Loss.of(model, known.hint());
    strategy.decide(
        open,
        new KnownAhead(
            hint,
            known.certain(),
            requireNonNullElse(known.features(), new double[0]),
            conditions.get(),
            ledger.liveMass()));
  }

  @Override
  public void restored(Round round, Input.Context known) {
    open = round;
    conditions = new Lazy<>(() -> new Conditions(model, known));
    decision.renew(conditions);
  }

  @Override
  public void play() {
    boolean whole = ledger.outsideLive() || conditions.get().closesAny();
    ledger.begin(decision.occupancy(), whole ? decision::policy : decision::livePart);
    strategy.played();
  }

  @Override
  public void holdDecision() {
    decision.pin();
  }

  @Override
  public Charge learn(Round round, Costs costs) {
    if (strategy instanceof PartialStrategy partial) {
      SeenCosts seen = costs.seen(model.mdp());
      partial.observe(round, seen);
      sightings.add(seen);
      return ledger.lost(Loss.of(model, seen.filled(model.mdp(), partial.estimate(round))));
    }
    Loss loss = Loss.of(model, costs);
    ((FullStrategy) strategy).learn(round, loss);
    return ledger.lost(loss);
  }

  @Override
  public PlayerView view() {
    return this;
  }

  @Override
  public double[] policy() {
    return decision.policy();
  }

  @Override
  public double[] origin() {
    return model.kind() == ModelKind.INFINITE_HORIZON ? ledger.mass() : conditions.get().start();
  }

  @Override
  public double[] visits(int step) {
    return model.visits(decision.occupancy(), step);
  }

  @Override
  public double wouldLose(Costs costs) {
    return ledger.preview(decision.occupancy(), decision::policy, Loss.of(model, costs));
  }

  @Override
  public double[] estimate() {
    return strategy instanceof PartialStrategy partial ? partial.estimate(open) : new double[0];
  }

  @Override
  public double[] sightings() {
    return sightings.counts();
  }

  @Override
  public double[] weights() {
    return strategy.weights();
  }

  @Override
  public Report report() {
    Report report = strategy.report(open);
    return settings.algorithm().fromPaper() && open.number() - 1 > settings.plannedRounds()
        ? report.withWarning(
            "The "
                + settings.plannedRounds()
                + " planned rounds are over. The learner goes on with the same parameters, but its"
                + " guarantee has run out.")
        : report;
  }

  @Override
  public Memory memory() {
    Mdp mdp = model.mdp();
    long declared = 16L * mdp.pairs() * mdp.steps();
    long forecaster =
        settings.algorithm() == Algorithm.AUTO
            ? Forecaster.bytes(
                mdp.pairs(),
                mdp.pricing().signals().size(),
                mdp.steps(),
                settings.features().size())
            : 0;
    return new Memory(
        8L * strategy.vectors() * model.live().pairs() + declared + forecaster + 4096,
        Forecaster.MOST_SEASON_BYTES,
        4L * Math.min(64, strategy.vectors()) * model.live().pairs() + declared + 16_384);
  }
}
