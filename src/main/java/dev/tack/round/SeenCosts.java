package dev.tack.round;

import dev.tack.mdp.Mdp;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The part of a round's costs that was seen. A cell is a declared pair or a signal, and may come
 * more than once.
 *
 * @param bySteps whether each cell has all pairs, or signals, times its step of a horizon added
 */
public record SeenCosts(boolean signals, boolean bySteps, int[] cells, double[] values) {
  /** The values that are no gaps, of so many a step. Signals are taken one after the other. */
  static SeenCosts of(boolean signals, double[] values, int each) {
    int steps = values.length / each;
    int[] cells =
        IntStream.range(0, values.length)
            .map(i -> signals ? i % steps * each + i / steps : i)
            .filter(i -> !Double.isNaN(values[i]))
            .toArray();
    return new SeenCosts(
        signals, steps > 1, cells, Arrays.stream(cells).mapToDouble(i -> values[i]).toArray());
  }

  /**
   * Over declared pairs, and their steps if it has them: the mean of what is known, or NaN. No end
   * loss is in it.
   */
  public double[] losses(Mdp mdp) {
    int each = signals ? mdp.pricing().signals().size() : mdp.pairs();
    int steps = bySteps ? mdp.steps() : 1;
    double[] means = Vectors.filled(each * steps, Double.NaN);
    int[] counts = new int[means.length];
    for (int i = 0; i < cells.length; i++) {
      int at = cells[i];
      means[at] = ++counts[at] == 1 ? values[i] : means[at] + (values[i] - means[at]) / counts[at];
    }
    return signals ? mdp.pricing().losses(mdp, means) : means;
  }

  /** The sum of the losses that were seen. */
  public double total(Mdp mdp) {
    return Arrays.stream(signals ? losses(mdp) : values).filter(loss -> !Double.isNaN(loss)).sum();
  }

  /** What was seen, with its gaps filled from an estimate over declared pairs. */
  public double[] filled(Mdp mdp, double[] estimate) {
    return Vectors.withoutGaps(losses(mdp), estimate);
  }
}
