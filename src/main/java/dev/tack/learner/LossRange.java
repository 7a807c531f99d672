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
          "lossRange is ["
              + Words.number(low)
              + ", "
              + Words.number(high)
              + "]. Give two finite numbers, the lower first.");
    }
  }

  /** What one scaled unit is worth to the user. */
  public double unit(Model model) {
    return model.shiftInvariant() ? high - low : Math.max(Math.abs(low), Math.abs(high));
  }

  /** Scales to at most 1 in size. It shifts to [0, 1] only where that keeps the best policy. */
  @Internal
  public double[] scale(Model model, double[] loss) {
    double shift = model.shiftInvariant() ? low : 0;
    double unit = unit(model);
    double[] scaled = new double[loss.length];
    for (int j = 0; j < loss.length; j++) {
      scaled[j] = (loss[j] - shift) / unit;
    }
    return scaled;
  }

  /** Refuses a declared vector that leaves the range by more than so many widths on a live pair. */
  @Internal
  public void require(Model model, String field, double[] values, int widths) {
    double margin = widths * (high - low);
    for (int j = 0; j < values.length; j++) {
      if ((values[j] < low - margin || values[j] > high + margin)
          && model.counts(j % model.mdp().pairs())) {
        throw new InvalidInputException(
            field
                + " of "
                + model.mdp().describe(j)
                + " is "
                + Words.number(values[j])
                + ", "
                + (widths > 0 ? "more than one width " : "")
                + "outside lossRange ["
                + Words.number(low)
                + ", "
                + Words.number(high)
                + "]. Create the session with a wider lossRange, or with the algorithm auto, which"
                + " needs none.");
      }
    }
  }
}
