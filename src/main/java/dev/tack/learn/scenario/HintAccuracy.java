package dev.tack.learn.scenario;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Compares hints with the learner's own forecast, signal by signal. Where state is carried, a
 * plan's loss in one round says little of its worth, and the errors of what it was planned on say
 * more.
 */
final class HintAccuracy {
  /** Errors are remembered for about eight rounds. */
  private static final double KEPT = 1 - 1 / 8.0;

  private final int signals;

  /** Of a round: what was hinted, with gaps, and what was forecast. */
  private final Slot hint;

  private final Slot forecast;

  /** For each signal, a fading sum of the hints' absolute errors less half of the forecasts'. */
  private final Slot excess;

  HintAccuracy(int signals, StateStore state) {
    this.signals = signals;
    hint = state.ofRound().slot("hint");
    forecast = state.ofRound().slot("forecast");
    excess = state.slot("excess");
  }

  /** Takes the open round's hint and forecast. Either may be empty. */
  void give(double[] hinted, double[] own) {
    hint.set(hinted);
    forecast.set(own);
  }

  void judge(double[] came) {
    if (!hint.isEmpty() && !forecast.isEmpty()) {
      double[] sums = Vectors.times(KEPT, Arrays.copyOf(excess.get(), signals));
      for (int i = 0; i < came.length; i++) {
        double error = Math.abs(came[i] - hint.get()[i]);
        sums[i % signals] +=
            Double.isNaN(error) ? 0 : error - Math.abs(came[i] - forecast.get()[i]) / 2;
      }
      excess.set(sums);
    }
  }

  /** Whether hints have lately erred at most half as much as the forecast, in every signal. */
  boolean isFarBetter() {
    return !excess.isEmpty() && StatUtils.max(excess.get()) <= 0;
  }
}
