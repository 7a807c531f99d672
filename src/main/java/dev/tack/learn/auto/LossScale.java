package dev.tack.learn.auto;

import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.Loss;
import dev.tack.mdp.Model;
import dev.tack.numeric.Vectors;

/**
 * Brings losses of unknown size into [−1, 1]. The unit is the first loss's size times a power of
 * two. It grows at most fourfold a round, so one wild loss does not shrink all later steps, while a
 * lasting rise is caught up with in a few rounds. It shrinks after a run of far smaller losses, and
 * each time needs a run twice as long, so that it changes only a logarithmic number of times.
 */
final class LossScale {

  /**
   * A loss is far smaller if it is below this share of the unit. Even the largest mirror step then
   * hardly moves.
   */
  private static final double FAR_SMALLER = 1 / 64.0;

  /** So many far smaller losses in a row shrink the unit the first time. Set by trial. */
  private static final int FIRST_RUN = 8;

  /** Keeps the ratio of two units, and its square, within a double. */
  private static final int MOST_HALVINGS = 200;

  private final boolean shifts;
  private final Slot unit;
  private final Slot peak;
  private final Slot stake;
  private final Slot shrinks;

  /** The length of the present run of far smaller losses, and the largest of them. */
  private final Slot run;

  LossScale(Model model, StateStore state) {
    shifts = model.shiftInvariant();
    unit = state.slot("unit");
    peak = state.slot("peak");
    stake = state.slot("stake");
    shrinks = state.slot("shrinks");
    run = state.slot("run");
  }

  /** 0 until a loss has told two pairs apart. */
  double unit() {
    return unit.scalar();
  }

  /** Adapts the unit to a round's loss, and returns the loss in it. */
  ScaledLoss adapt(Loss loss) {
    double[] centred = centred(loss.live());
    double size = Vectors.maxAbs(centred);
    double old = unit();
    if (size > old) {
      unit.set(old == 0 ? size : size <= 2 * old ? 2 * old : 4 * old);
    }
    double earlierPeak = Math.max(peak.scalar(), old);
    peak.set(Math.max(earlierPeak, size));
    shrink(size);
    return new ScaledLoss(
        loss,
        proportional(centred),
        clipped(centred),
        old == unit() ? 1 : old / unit(),
        unit(),
        size,
        earlierPeak);
  }

  /** The largest loss so far, in units, and at least 1. */
  double peak() {
    return peak.scalar() > unit() ? peak.scalar() / unit() : 1;
  }

  /** The size of the losses that choices were last about, in units. Beside a penalty it is tiny. */
  double stake() {
    return stake.isEmpty() ? 1 : stake.scalar();
  }

  /** Takes what was lost of a round's proportional loss. */
  void noteStake(ScaledLoss loss, double lost) {
    if (loss.size() > 0) {
      stake.set(
          Math.min(1, Math.max(Math.abs(lost), Vectors.minAbsAboveZero(loss.proportional()))));
    }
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

  private void shrink(double size) {
    if (size > FAR_SMALLER * unit()) {
      run.clear();
    } else if (size > 0) {
      run.set(run.scalar() + 1, run.isEmpty() ? size : Math.max(size, run.get()[1]));
      if (run.scalar() >= Math.scalb((double) FIRST_RUN, (int) shrinks.scalar())) {
        double least = run.get()[1];
        for (int i = 0; i < MOST_HALVINGS && unit() / 2 >= least; i++) {
          unit.set(unit() / 2);
        }
        shrinks.set(shrinks.scalar() + 1);
        run.clear();
      }
    }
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
