package dev.tack.learn.partial;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.Pricing;
import dev.tack.round.Forecast;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Estimates every pair's loss from what was seen. A signal informs each pair that pays for it, and
 * the loss of a pair that pays for just one tells that signal. Any other loss tells what its pair
 * costs beside its signals, which is its {@code baseLoss} until then.
 */
public final class Estimator {
  private final Mdp mdp;
  private final Pricing pricing;
  private final int signalCount;
  private final double[] base;
  private final CostEstimates pairs;
  private final CostEstimates signals;
  private final Slot pairsSeen;

  private Estimator(Mdp mdp, CostEstimates.Kind kind, StateStore state) {
    this.mdp = mdp;
    pricing = mdp.pricing();
    signalCount = pricing.signals().size();
    base = mdp.meanLoss();
    pairs = kind.of(base, mdp.steps(), state.scope("pairs"));
    signals = kind.of(new double[signalCount], mdp.steps(), state.scope("signals"));
    pairsSeen = state.slot("pairsSeen");
  }

  /** An estimator that follows changes of any speed. */
  public static Estimator ofFilters(Mdp mdp, StateStore state) {
    return new Estimator(mdp, FilteredCells::new, state);
  }

  /** An estimator that goes by each pair's or signal's own fading mean. */
  public static Estimator ofMeans(Mdp mdp, double span, StateStore state) {
    return new Estimator(mdp, OwnMeans.spanning(span), state);
  }

  public void see(Round round, SeenCosts seen) {
    if (seen.signals() || signalCount == 0) {
      (seen.signals() ? signals : pairs).see(round, seen);
      return;
    }
    int size = mdp.pairs();
    int[] cells = seen.cells();
    Map<Boolean, List<Integer>> byTelling =
        IntStream.range(0, cells.length)
            .boxed()
            .collect(Collectors.partitioningBy(i -> tellsSignal(cells[i] % size)));
    List<Integer> telling = requireNonNull(byTelling.get(true));
    IntUnaryOperator term = i -> pricing.firstTerm()[cells[i] % size];
    signals.see(
        round,
        new SeenCosts(
            true,
            seen.bySteps(),
            telling.stream()
                .mapToInt(i -> cells[i] / size * signalCount + pricing.signal()[term.applyAsInt(i)])
                .toArray(),
            telling.stream()
                .mapToDouble(
                    i ->
                        held(
                            (seen.values()[i] - base[cells[i] % size])
                                / pricing.amount()[term.applyAsInt(i)]))
                .toArray()));
    List<Integer> others = requireNonNull(byTelling.get(false));
    double[] prices = signals.at(round).mean();
    pairs.see(
        round,
        new SeenCosts(
            false,
            seen.bySteps(),
            others.stream().mapToInt(i -> cells[i]).toArray(),
            others.stream()
                .mapToDouble(i -> seen.values()[i] - paid(cells[i], prices, false))
                .toArray()));
    pairsSeen.set(1);
  }

  private boolean tellsSignal(int pair) {
    int first = pricing.firstTerm()[pair];
    return pricing.firstTerm()[pair + 1] == first + 1 && pricing.amount()[first] != 0;
  }

  private static double held(double value) {
    return Math.max(-1e250, Math.min(1e250, value));
  }

  /** What a pair, with its step, pays for some values of the signals. */
  private double paid(int cell, double[] values, boolean absolute) {
    int pair = cell % mdp.pairs();
    int offset = values.length > signalCount ? cell / mdp.pairs() * signalCount : 0;
    double paid = 0;
    for (int term = pricing.firstTerm()[pair]; term < pricing.firstTerm()[pair + 1]; term++) {
      paid +=
          (absolute ? Math.abs(pricing.amount()[term]) : pricing.amount()[term])
              * values[offset + pricing.signal()[term]];
    }
    return held(paid);
  }

  /** Over declared pairs, and their steps if those differ. */
  Belief belief(Round round) {
    Belief own = pairs.at(round);
    if (signalCount == 0) {
      return own;
    }
    Belief prices = signals.at(round);
    int size = prices.mean().length > signalCount ? mdp.pairs() * mdp.steps() : own.mean().length;
    Belief whole = new Belief(new double[size], new double[size]);
    for (int cell = 0; cell < size; cell++) {
      boolean fixed = pairsSeen.isEmpty() || tellsSignal(cell % mdp.pairs());
      int at = cell % own.mean().length;
      whole.mean()[cell] =
          (fixed ? base[cell % mdp.pairs()] : own.mean()[at]) + paid(cell, prices.mean(), false);
      whole.doubt()[cell] = (fixed ? 0 : own.doubt()[at]) + paid(cell, prices.doubt(), true);
    }
    return whole;
  }

  /** Over declared pairs, and their steps if those differ, without end losses. */
  public double[] estimate(Round round) {
    return belief(round).mean();
  }

  /** A round's signals with their gaps filled. */
  double[] filledSignals(Round round, SeenCosts seen) {
    double[] mean = signals.at(round).mean();
    double[] filled = new double[signalCount * (seen.bySteps() ? mdp.steps() : 1)];
    Arrays.setAll(filled, i -> mean[i % mean.length]);
    for (int i = 0; i < seen.cells().length; i++) {
      filled[seen.cells()[i]] = seen.values()[i];
    }
    return filled;
  }

  /** What it expects of an MDP with signals; empty in the first round. */
  Optional<Forecast> forecast(Model model, Round round) {
    return round.number() == 1
        ? Optional.empty()
        : Optional.of(
            new Forecast(
                Loss.of(model, estimate(round)).declared(),
                signals.at(round).mean(),
                "estimates",
                0));
  }
}
