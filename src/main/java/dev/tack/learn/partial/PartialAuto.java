package dev.tack.learn.partial;

import dev.tack.learn.auto.Auto;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.OutsideGuide;
import dev.tack.learn.strategy.PartialStrategy;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code auto} under partial feedback. While rounds show little but what was played, the {@link
 * Explorer} decides. While they show most of the rest too, as a table with holes does, there is
 * nothing to explore, and {@link Auto} decides, on losses whose holes are filled with estimates.
 */
public final class PartialAuto implements PartialStrategy {

  /** The coverage is the mean of about so many rounds. */
  private static final double COVERAGE_SPAN = 8;

  /** From this share on, the full learner decides. Set by trial. */
  private static final double ENOUGH_COVERAGE = 0.4;

  private final Model model;
  private final Explorer explorer;
  private final Auto auto;

  /** The share of the pairs that were not played that have lately been seen. */
  private final Slot coverage;

  private final Slot autoRounds;
  private final Slot byAuto;
  private final Slot played;

  public PartialAuto(Polytope polytope, int features, int period, StateStore state) {
    model = polytope.model();
    explorer = new Explorer(model, state.scope(Explorer.ID));
    auto = new Auto(polytope, features, period, state.scope("full"));

    coverage = state.slot("coverage");
    autoRounds = state.slot("autoRounds");
    byAuto = state.ofRound().slot("byAuto");
    played = state.ofRound().slot("played");
  }

  @Override
  public void start(Round round) {
    explorer.start(round);
  }

  @Override
  public void decide(Round round, KnownAhead ahead) {
    byAuto.set(coverage.scalar() >= ENOUGH_COVERAGE ? 1 : 0);
    if (byAuto()) {
      explorer.rest();
      auto.decide(round, ahead);
    } else {
      explorer.decide(round, ahead);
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
  public void observe(Round round, SeenCosts seen) {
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
              : Loss.of(
                  model,
                  seen.filled(model.mdp(), explorer.optimistic(explorer.estimator.belief(round))));
      auto.learn(
          new Round(round.number(), (long) autoRounds.scalar(), round.age(), round.onCalendar()),
          filled.bounded(model));
    }
  }

  /** Of the pairs that were not played and could have gone unseen, the share that were seen. */
  private double unplayedShare(SeenCosts seen) {
    Mdp mdp = model.mdp();
    double[] known = model.toLive(seen.losses(mdp));
    double[] blind =
        model.toLive(new SeenCosts(seen.signals(), false, new int[0], new double[0]).losses(mdp));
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
    return byAuto() ? auto.occupancy() : explorer.occupancy();
  }

  @Override
  public double[] policy() {
    return byAuto() ? auto.policy() : explorer.policy();
  }

  @Override
  public @Nullable OutsideGuide guide() {
    return byAuto() ? auto.guide() : explorer.guide();
  }

  @Override
  public double[] weights() {
    double[] weights = Arrays.copyOf(byAuto() ? auto.weights() : new double[0], auto.size() + 1);
    weights[auto.size()] = byAuto() ? 0 : 1;
    return weights;
  }

  @Override
  public Report report(Round open) {
    Report full = auto.report(open);
    return new Report(
        () ->
            Stream.concat(
                    full.experts().get().stream().map(one -> one.joinedIf(!autoRounds.isEmpty())),
                    explorer.report(open).experts().get().stream())
                .toList(),
        Map.of("coverage", coverage.scalar()),
        full.warnings(),
        byAuto() ? full.forecast() : Optional::empty);
  }

  @Override
  public int vectors() {
    return auto.vectors() + explorer.vectors();
  }
}
