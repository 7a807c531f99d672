package dev.tack.learner;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Model;
import dev.tack.mdp.Words;

/** The interval that a paper learner's losses stay in, in the user's units. */
@PublicApi
public record LossRange(double low, double high) {
  static final LossRange UNIT = new LossRange(0, 1);

  /** Refuses an empty or unbounded interval. */
  public LossRange {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new InvalidInputException(
          String.format(
              "lossRange is [%s, %s]. Give two finite numbers, the lower first.",
              Words.number(low), Words.number(high)));
    }
  }

  /** What one scaled unit is worth to the user. */
  public double unit(Model model) {
    return model.shiftInvariant() ? high - low : Math.max(Math.abs(low), Math.abs(high));
  }

  /** Refuses a declared vector that leaves the range by more than so many widths on a live pair. */
  @Internal
  public void require(Model model, String field, double[] values, int widths) {
    double margin = widths * (high - low);
    for (int j = 0; j < values.length; j++) {
      if ((values[j] < low - margin || values[j] > high + margin)
          && model.counts(j % model.mdp().pairs())) {
        throw new InvalidInputException(
            String.format(
                "%s of %s is %s, %soutside lossRange [%s, %s]. Create the session with a wider"
                    + " lossRange, or with the algorithm auto, which needs none.",
                field,
                model.mdp().describe(j),
                Words.number(values[j]),
                widths > 0 ? "more than one width " : "",
                Words.number(low),
                Words.number(high)));
      }
    }
  }
}
