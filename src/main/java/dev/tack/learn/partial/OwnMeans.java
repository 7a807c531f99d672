package dev.tack.learn.partial;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.round.Round;
import dev.tack.round.SeenCosts;
import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * Each cell's fading mean of what was seen of it. A step that was never seen has the mean of the
 * others.
 */
final class OwnMeans implements CostEstimates {
  private final double span;
  private final double[] prior;
  private final int steps;
  private final Slot means;
  private final Slot counts;

  /** The means and counts of each step, once anything was seen by steps. */
  private final Slot stepMeans;

  private final Slot stepCounts;

  /** The newest round in which each cell was seen. */
  private final Slot newest;

  private OwnMeans(double span, double[] prior, int steps, StateStore state) {
    this.span = span;
    this.prior = prior;
    this.steps = steps;
    means = state.slot("means");
    counts = state.slot("counts");
    stepMeans = state.slot("stepMeans");
    stepCounts = state.slot("stepCounts");
    newest = state.slot("newest");
  }

  static Kind spanning(double span) {
    return (prior, steps, state) -> new OwnMeans(span, prior, steps, state);
  }

  @Override
  public void see(Round round, SeenCosts seen) {
    int size = prior.length;
    int stepped = seen.bySteps() || !stepMeans.isEmpty() ? size * steps : 0;
    double[] mean = Arrays.copyOf(means.get(), size);
    double[] count = Arrays.copyOf(counts.get(), size);
    double[] stepMean = Arrays.copyOf(stepMeans.get(), stepped);
    double[] stepCount = Arrays.copyOf(stepCounts.get(), stepped);
    double[] last = Arrays.copyOf(newest.get(), size);
    for (int i = 0; i < seen.cells().length; i++) {
      int cell = seen.cells()[i];
      int own = cell % size;
      double weight =
          last[own] > round.number()
              ? FastMath.pow(1 - 1 / span, last[own] - (double) round.number())
              : 1;
      last[own] = Math.max(last[own], (double) round.number());
      add(mean, count, own, seen.values()[i], weight);
      for (int at = cell; at < stepped; at += seen.bySteps() ? stepped : size) {
        add(stepMean, stepCount, at, seen.values()[i], weight);
      }
    }
    means.set(mean);
    counts.set(count);
    stepMeans.set(stepMean);
    stepCounts.set(stepCount);
    newest.set(last);
  }

  private void add(double[] mean, double[] count, int at, double value, double weight) {
    double rate = ++count[at] == 1 ? 1 : weight / Math.min(count[at], span);
    mean[at] = rate == 1 ? value : mean[at] + rate * (value - mean[at]);
  }

  @Override
  public Belief at(Round round) {
    double[] mean = new double[Math.max(prior.length, stepMeans.get().length)];
    for (int at = 0; at < mean.length; at++) {
      int own = at % prior.length;
      boolean byStep = !stepMeans.isEmpty() && stepCounts.get()[at] > 0;
      mean[at] =
          byStep
              ? stepMeans.get()[at]
              : !counts.isEmpty() && counts.get()[own] > 0 ? means.get()[own] : prior[own];
    }
    return new Belief(mean, new double[mean.length]);
  }
}
