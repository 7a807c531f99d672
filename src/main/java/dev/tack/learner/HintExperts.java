package dev.tack.learner;

import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Two planners that use the client's hint. One takes it at its word. The other adds to the recent
 * mean loss as much of the hint's own swing as a fading regression says is real, which undoes a
 * bias, a wrong unit or noise.
 */
final class HintExperts {
  static final List<String> NAMES = List.of("plan on the hint", "plan on the calibrated hint");

  private static final double MEAN_SPAN = 64;
  private static final double REGRESSION_KEPT = 1 - 1 / 64.0;

  private final Model model;
  private final List<Replanner> planners;
  private final FadingMean meanLoss;
  private final FadingMean meanHint;

  /** The open round's hint in units; empty without one. */
  private final Memory.Slot hint;

  private final Memory.Slot count;
  private final Memory.Slot covariance;
  private final Memory.Slot variance;

  HintExperts(Model model, Memory memory) {
    this.model = model;
    planners = List.of(new Replanner(model, memory), new Replanner(model, memory));
    meanLoss = new FadingMean(MEAN_SPAN, memory);
    meanHint = new FadingMean(MEAN_SPAN, memory);
    hint = memory.slot();
    count = memory.slot();
    covariance = memory.slot();
    variance = memory.slot();
  }

  List<Replanner> planners() {
    return planners;
  }

  boolean awake() {
    return hint.get().length > 0;
  }

  /** Whether any round has had a hint. */
  boolean used() {
    return awake() || count.scalar() > 0;
  }

  /** The forecasts for the two planners; none without a hint. */
  List<double[]> forecasts(double @Nullable [] scaledHint) {
    hint.set(scaledHint == null ? new double[0] : scaledHint);
    if (scaledHint == null) {
      return List.of();
    }
    if (variance.scalar() == 0) {
      return List.of(scaledHint, scaledHint);
    }
    double slope = Math.max(-1e3, Math.min(1e3, covariance.scalar() / variance.scalar()));
    double[] calibrated = new double[scaledHint.length];
    for (int j = 0; j < calibrated.length; j++) {
      double value = meanLoss.get()[j] + slope * (scaledHint[j] - meanHint.get()[j]);
      calibrated[j] =
          value < 0 && model.kind() == ModelKind.SSP && model.repeatable(model.live().source()[j])
              ? 0
              : value;
    }
    return List.of(scaledHint, calibrated);
  }

  void learn(double[] loss) {
    if (!awake()) {
      return;
    }
    if (count.scalar() > 0) {
      double product = 0;
      double square = 0;
      for (int j = 0; j < loss.length; j++) {
        double swing = hint.get()[j] - meanHint.get()[j];
        product += swing * (loss[j] - meanLoss.get()[j]);
        square += swing * swing;
      }
      covariance.set(REGRESSION_KEPT * covariance.scalar() + product);
      variance.set(REGRESSION_KEPT * variance.scalar() + square);
    }
    count.set(count.scalar() + 1);
    meanLoss.add(count.scalar(), loss);
    meanHint.add(count.scalar(), hint.get());
  }

  void rescale(double factor) {
    meanLoss.rescale(factor);
    meanHint.rescale(factor);
  }
}
