package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.strategy.FadingMean;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.Arrays;

/**
 * Adds to the recent mean loss as much of the hint's own swing as a fading regression says is real,
 * which undoes a bias, a wrong unit or noise.
 */
final class CalibratedHintExpert extends HintExpert {

  /** The means and the regression look back about 64 rounds, as a middling planner does. */
  private static final double MEAN_SPAN = 64;

  private static final double REGRESSION_KEPT = 1 - 1 / 64.0;

  /** A bound on the slope, which only a hint that hardly varies reaches. */
  private static final double STEEPEST = 1e3;

  private final FadingMean meanLoss;
  private final FadingMean meanHint;
  private final Slot covariance;
  private final Slot variance;

  CalibratedHintExpert(String id, Parts parts) {
    super(id, parts);
    meanLoss = new FadingMean(MEAN_SPAN, state.slot("meanLoss"));
    meanHint = new FadingMean(MEAN_SPAN, state.slot("meanHint"));
    covariance = state.slot("covariance");
    variance = state.slot("variance");
  }

  @Override
  double[] forecast() {
    if (variance.scalar() == 0) {
      return hint.get();
    }
    double slope = Math.max(-STEEPEST, Math.min(STEEPEST, covariance.scalar() / variance.scalar()));
    double[] calibrated = new double[hint.get().length];
    Arrays.setAll(calibrated, j -> meanLoss.get()[j] + slope * (hint.get()[j] - meanHint.get()[j]));
    return model.bounded(calibrated);
  }

  @Override
  public void learn(Round round, ScaledLoss scaled, double weight) {
    if (scaled.rescaling() != 1) {
      meanLoss.rescale(scaled.rescaling());
      meanHint.rescale(scaled.rescaling());
    }
    if (!awake()) {
      return;
    }
    double[] loss = scaled.clipped();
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
    super.learn(round, scaled, weight);
    meanLoss.add(count.scalar(), loss);
    meanHint.add(count.scalar(), hint.get());
  }

  @Override
  public Report.Member describe() {
    return new Report.Member(
        id(),
        "plan on the calibrated hint",
        "Takes your forecast, corrected for its past bias and noise.",
        super.describe().joined());
  }
}
