package dev.tack.learner;

import dev.tack.mdp.Model;
import dev.tack.sparse.Vectors;

/**
 * Brings losses of unknown size into [−1, 1]. The unit is the first loss's size times a power of
 * two. It grows at most fourfold a round, so one wild loss does not shrink all later steps, while a
 * lasting rise is caught up with in a few rounds.
 */
final class LossScale {
  private final boolean shifts;
  private final Memory.Slot unit;

  LossScale(Model model, Memory memory) {
    shifts = model.shiftInvariant();
    unit = memory.slot();
  }

  /** 0 until a loss has told two pairs apart. */
  double unit() {
    return unit.scalar();
  }

  /** The vector less its least entry, where a shift changes nothing; else the vector. */
  double[] centred(double[] loss) {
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
  double adapt(double[] centred) {
    double size = Vectors.maxAbs(centred);
    double old = unit();
    if (size <= old) {
      return 1;
    }
    unit.set(old == 0 ? size : size <= 2 * old ? 2 * old : 4 * old);
    return old / unit();
  }

  /** In units, shrunk as a whole if it exceeds them: its proportions stay. */
  double[] shrunk(double[] centred) {
    double size = Math.max(unit(), Vectors.maxAbs(centred));
    return size == 0 ? centred : Vectors.over(centred, size);
  }

  /** In units, with each entry held to [−1, 1]: its ordinary entries stay. */
  double[] limited(double[] centred) {
    double size = unit();
    double[] limited = new double[centred.length];
    for (int j = 0; size > 0 && j < centred.length; j++) {
      double value = centred[j] / size;
      limited[j] = value > 1 ? 1 : value < -1 ? -1 : value;
    }
    return limited;
  }
}
