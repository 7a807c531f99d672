package dev.tack.partial;

import dev.tack.auto.Auto;
import dev.tack.learner.Expert;
import dev.tack.learner.Settings;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.FadingMean;
import dev.tack.strategy.Forecast;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.Loss;
import dev.tack.strategy.Outlook;
import dev.tack.strategy.PartialStrategy;
import dev.tack.strategy.Round;
import dev.tack.strategy.Seen;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code auto} under partial feedback. While rounds show little but what was played, the {@link
 * Explorer} decides. While they show most of the rest too, as a table with holes does, there is
 * nothing to explore, and {@link Auto} decides, on losses whose holes are filled with estimates.
 */
public final class PartialAuto implements PartialStrategy {
  private static final String EXPLORER = "explorer";
  private static final double COVERAGE_SPAN = 8;
  private static final double ENOUGH_COVERAGE = 0.4;

  private final Model model;
  private final Explorer explorer;
  private final Auto auto;
  private final List<String> ids;

  /** The share of the pairs that were not played that have lately been seen. */
  private final Slot coverage;

  private final Slot autoRounds;
  private final Slot byAuto;
  private final Slot played;

  public PartialAuto(Polytope polytope, Settings settings, StateStore state) {
    model = polytope.model();
    explorer = new Explorer(model, state.scope(EXPLORER));
    auto = new Auto(polytope, settings, state.scope("full"));
    ids = Stream.concat(auto.expertIds().stream(), Stream.of(EXPLORER)).toList();
    coverage = state.slot("coverage");
    autoRounds = state.slot("autoRounds");
    byAuto = state.ofRound().slot("byAuto");
    played = state.ofRound().slot("played");
  }

  @Override
  public void start(Round round) {
    explorer.planner.start();
  }

  @Override
  public void decide(Round round, Foresight foresight) {
    byAuto.set(coverage.scalar() >= ENOUGH_COVERAGE ? 1 : 0);
    if (byAuto()) {
      explorer.rest();
      auto.decide(round, foresight);
    } else {
      explorer.decide(round, foresight);
    }
    played.set(occupancy());
  }

  private boolean byAuto() {
    return byAuto.scalar() > 0;
  }

  @Override
  public void played() {
    if (byAuto()) {
      auto.played();
    }
  }

  @Override
  public void observe(Round round, Seen seen) {
    explorer.observe(round, seen);
    new FadingMean(COVERAGE_SPAN, coverage)
        .add((double) round.place(), new double[] {unplayedShare(seen)});
    if (autoRounds.isEmpty() && coverage.scalar() >= ENOUGH_COVERAGE) {
      auto.start(round);
      autoRounds.set(0);
    }
    if (byAuto()) {
      autoRounds.set(autoRounds.scalar() + 1);
      Loss filled =
          seen.signals()
              ? Loss.ofSignals(model, explorer.estimator.filledSignals(round, seen))
              : Loss.of(model, seen.filled(model.mdp(), explorer.optimistic(round)));
      auto.learn(
          new Round(round.number(), round.release(), (long) autoRounds.scalar(), round.age()),
          filled.bounded(model));
    }
  }

  /** Of the pairs that were not played and could have gone unseen, the share that were seen. */
  private double unplayedShare(Seen seen) {
    Mdp mdp = model.mdp();
    double[] known = model.toLive(seen.losses(mdp));
    double[] blind =
        model.toLive(new Seen(seen.signals(), false, new int[0], new double[0]).losses(mdp));
    double unplayed = 0;
    double shown = 0;
    for (int j = 0; j < known.length; j++) {
      if (Double.isNaN(blind[j])) {
        double weight = Math.max(0, 1 - played.get()[j]);
        unplayed += weight;
        shown += Double.isNaN(known[j]) ? 0 : weight;
      }
    }
    return unplayed == 0 ? 0 : shown / unplayed;
  }

  @Override
  public double[] estimate(Round round) {
    return explorer.estimator.estimate(round);
  }

  @Override
  public double[] occupancy() {
    return byAuto() ? auto.occupancy() : explorer.planner.occupancy();
  }

  @Override
  public double[] policy() {
    return byAuto() ? auto.policy() : explorer.planner.policy();
  }

  @Override
  public @Nullable Outlook outlook(Round round) {
    return byAuto() ? auto.outlook(round) : explorer.planner.outlook();
  }

  @Override
  public @Nullable Forecast forecast(Round round) {
    return byAuto() ? auto.forecast(round) : null;
  }

  @Override
  public List<String> expertIds() {
    return ids;
  }

  @Override
  public double[] weights() {
    double[] weights = Arrays.copyOf(byAuto() ? auto.weights() : new double[0], ids.size());
    weights[ids.size() - 1] = byAuto() ? 0 : 1;
    return weights;
  }

  private boolean isExplorer(int index) {
    return index == ids.size() - 1;
  }

  @Override
  public Expert expert(int index) {
    return isExplorer(index)
        ? new Expert("plan on optimistic estimates", weights()[index], null, null)
        : auto.expert(index, weights()[index]);
  }

  @Override
  public String explain(int index) {
    return isExplorer(index)
        ? "Estimates each cost from what was seen, and tries what may have become cheap."
        : auto.explain(index);
  }

  @Override
  public boolean joined(int index) {
    return isExplorer(index) || (!autoRounds.isEmpty() && auto.joined(index));
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("coverage", coverage.scalar());
  }

  @Override
  public List<String> warnings() {
    return auto.warnings();
  }

  @Override
  public int vectors() {
    return auto.vectors() + FilterBank.CELL + 8;
  }
}
