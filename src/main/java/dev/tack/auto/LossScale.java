package dev.tack.auto;

import dev.tack.mdp.Model;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.Loss;

/**
 * Brings losses of unknown size into [−1, 1]. The unit is the first loss's size times a power of
 * two. It grows at most fourfold a round, so one wild loss does not shrink all later steps, while a
 * lasting rise is caught up with in a few rounds.
 */
final class LossScale {
  private final boolean shifts;
  private final Slot unit;

  LossScale(Model model, StateStore state) {
    shifts = model.shiftInvariant();
    unit = state.slot("unit");
  }

  /** 0 until a loss has told two pairs apart. */
  double unit() {
    return unit.scalar();
  }

  /** Adapts the unit to a round's loss, and returns the loss in it. */
  ScaledLoss adapt(Loss loss) {
    double[] centred = centred(loss.live());
    double rescaling = grow(centred);
    return new ScaledLoss(loss, proportional(centred), clipped(centred), rescaling);
  }

  /** A hint in the present unit, with its proportions kept. */
  double[] hint(Loss hint) {
    return proportional(centred(hint.live()));
  }

  /** The vector less its least entry, where a shift changes nothing; else the vector. */
  private double[] centred(double[] loss) {
    if (!shifts) {
      return loss;
    }
    double least = Double.POSITIVE_INFINITY;
    for (double value : loss) {
      least = value < least ? value : least;
    }
    double[] centred = new double[loss.length];
    for (int j = 0; j < loss.length; j++) {
      centred[j] = loss[j] - least;
    }
    return centred;
  }

  /** Grows the unit toward a centred loss, and returns the old unit over the new one. */
  private double grow(double[] centred) {
    double size = Vectors.maxAbs(centred);
    double old = unit();
    if (size <= old) {
      return 1;
    }
    unit.set(old == 0 ? size : size <= 2 * old ? 2 * old : 4 * old);
    return old / unit();
  }

  /** In units, scaled down as a whole if it exceeds them: its proportions stay. */
  private double[] proportional(double[] centred) {
    double size = Math.max(unit(), Vectors.maxAbs(centred));
    return size == 0 ? centred : Vectors.over(centred, size);
  }

  /** In units, with each entry held to [−1, 1]: its ordinary entries stay. */
  private double[] clipped(double[] centred) {
    double size = unit();
    double[] clipped = new double[centred.length];
    for (int j = 0; size > 0 && j < centred.length; j++) {
      double value = centred[j] / size;
      clipped[j] = value > 1 ? 1 : value < -1 ? -1 : value;
    }
    return clipped;
  }
}
