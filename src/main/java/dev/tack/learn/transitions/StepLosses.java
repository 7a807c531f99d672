package dev.tack.learn.transitions;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.partial.Estimator;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Words;
import dev.tack.numeric.Vectors;
import dev.tack.round.Costs;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;

/**
 * What each pair costs, where transitions are learnt. Of the two estimates that partial feedback
 * has, a long mean and the filters that follow change, the one that has lately predicted better
 * counts. Each is one for all steps. Where the MDP's own loss differs by step, that difference
 * stays.
 */
final class StepLosses {
  /** The sightings in the long mean. */
  private static final double SPAN = 128;

  /** The two are judged over about 50 rounds. */
  private static final double KEPT = 0.98;

  private final Mdp mdp;
  private final Estimator means;
  private final Estimator filters;

  /** The roots of their fading sums of squared errors. */
  private final Slot errors;

  /** The MDP's own loss, less each pair's mean over the steps. */
  private final double[] byStep;

  /** The least and the largest loss that were seen. */
  private final Slot extremes;

  private final Slot sightings;

  /** The last round in which a pair was seen for the first time. */
  private final Slot discovery;

  private final LoneSpike spike;

  StepLosses(Mdp mdp, StateStore state) {
    this.mdp = mdp;
    means = Estimator.ofMeans(mdp, SPAN, state.scope("means"));
    filters = Estimator.ofFilters(mdp, state.scope("filters"));
    errors = state.slot("errors");
    discovery = state.slot("discovery");
    spike = new LoneSpike(state.slot("spike"));
    extremes = state.slot("extremes");
    sightings = state.slot("sightings");
    double[] base = requireNonNullElse(mdp.baseLoss(), new double[mdp.pairs()]);
    byStep =
        base.length == mdp.pairs()
            ? new double[base.length]
            : Vectors.plusRepeated(base, Vectors.times(-1, mdp.meanLoss()));
  }

  void see(Round round, List<Costs.Sighting> all) {
    double[] before = sightings();
    double[] counts = before.clone();
    all.forEach(step -> counts[step.pair()]++);
    sightings.set(counts);
    if (all.stream().anyMatch(step -> before[step.pair()] == 0)) {
      discovery.set((double) (round.number() + round.age()));
    }
    List<Costs.Sighting> steps = spike.filter(round, all, extremes.get());
    SeenCosts costs =
        new SeenCosts(
            false,
            false,
            steps.stream().mapToInt(Costs.Sighting::pair).toArray(),
            steps.stream()
                .mapToDouble(
                    step ->
                        step.loss()
                            - byStep[(step.step() * mdp.pairs() + step.pair()) % byStep.length])
                .toArray());
    double[] error = Vectors.times(Math.sqrt(KEPT), Arrays.copyOf(errors.get(), 2));
    for (int k = 0; k < error.length; k++) {
      Estimator estimator = k == 0 ? means : filters;
      double[] expected = estimator.estimate(round);
      for (int i = 0; i < steps.size(); i++) {
        int pair = costs.cells()[i];
        error[k] =
            before[pair] == 0
                ? error[k]
                : FastMath.hypot(error[k], costs.values()[i] - expected[pair]);
      }
      estimator.see(round, costs);
    }
    errors.set(error);
    DoubleSummaryStatistics seen =
        DoubleStream.concat(
                Arrays.stream(extremes.get()), steps.stream().mapToDouble(Costs.Sighting::loss))
            .summaryStatistics();
    if (seen.getCount() > 0) {
      extremes.set(seen.getMin(), seen.getMax());
    }
  }

  /** How often each pair was seen. */
  double[] sightings() {
    return Arrays.copyOf(sightings.get(), mdp.pairs());
  }

  /** A declared loss. */
  double[] estimate(Round round) {
    boolean changing = !errors.isEmpty() && errors.get()[1] < errors.get()[0];
    double[] estimate = (changing ? filters : means).estimate(round).clone();
    onlySighting()
        .ifPresent(
            only ->
                estimate[only.pair()] =
                    only.loss()
                        - byStep[(only.step() * mdp.pairs() + only.pair()) % byStep.length]);
    return Vectors.plusRepeated(byStep, estimate);
  }

  /** A session's first sighting, while no other has come. */
  private Optional<Costs.Sighting> onlySighting() {
    return spike.get().filter(any -> extremes.isEmpty());
  }

  /** A warning, while a spike is held back. */
  Optional<String> warning() {
    return spike
        .get()
        .filter(any -> !extremes.isEmpty())
        .map(
            held ->
                String.format(
                    "The loss of %s at %s is far above all others, so it counts only if another of"
                        + " its size comes.",
                    Words.number(held.loss()), mdp.describe(held.pair())));
  }

  /**
   * The least and the largest loss that an untried pair may have: as far again beyond those that
   * were seen.
   */
  double[] range() {
    double only = onlySighting().map(Costs.Sighting::loss).orElse(0.0);
    double least = extremes.isEmpty() ? only : extremes.get()[0];
    double most = extremes.isEmpty() ? only : extremes.get()[1];
    double width = most > least ? most - least : least != 0 ? Math.abs(least) : 1;
    return new double[] {least - width, most + width};
  }

  /**
   * How many times more an untried pair may gain than the range says. While new pairs are being
   * found, what was seen may be tiny beside the real prizes. The factor fades within about ten
   * rounds of the last find.
   */
  double daring(Round open) {
    return 1 + FastMath.pow(2, 10 - ((double) open.number() - discovery.scalar()));
  }
}
