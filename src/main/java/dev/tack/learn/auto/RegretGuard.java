package dev.tack.learn.auto;

import dev.tack.learn.meta.MultiScaleHedge;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.numeric.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps {@link Auto} near its mirror-descent learners. It weighs them by Hedge with the theorems'
 * rates, and takes play over when what is played falls too far behind that mixture. It starts
 * afresh in each phase, which begins with a new epoch or a new loss unit. docs/algorithms.md has
 * the argument.
 */
final class RegretGuard {

  /**
   * Play may fall behind by this many episodes of the largest loss, times the root of the phase's
   * age. Any constant keeps the bound; this one was set by trial.
   */
  private static final double ALLOWANCE = 4;

  private final MirrorLearners mirrors;
  private final List<AutoExpert> experts;
  private final Slot logWeight;
  private final Slot weights;
  private final Slot age;
  private final Slot deficit;
  private final Slot inChargeUntil;

  RegretGuard(MirrorLearners mirrors, ExpertList roster, StateStore state) {
    this.mirrors = mirrors;
    experts = roster.all();
    logWeight = state.slot("logWeight", roster.ids(), Double.NEGATIVE_INFINITY);
    weights = state.slot("weights", roster.ids(), 0);
    age = state.slot("age");
    deficit = state.slot("deficit");
    inChargeUntil = state.slot("inChargeUntil");
  }

  void newPhase(long round) {
    MultiScaleHedge hedge = hedge(rates(round));
    hedge.start();
    weights.set(hedge.current());
    age.set(0);
    deficit.set(0);
    inChargeUntil.set(0);
  }

  private double[] rates(long round) {
    return experts.stream().mapToDouble(expert -> mirrors.hedgeRate(expert, round)).toArray();
  }

  private MultiScaleHedge hedge(double[] rates) {
    return new MultiScaleHedge(rates, mirrors.hedgeCorrection(), 0, logWeight);
  }

  /** Hedge's weights on all experts. Only mirror-descent learners have any. */
  double[] weights() {
    return weights.get();
  }

  boolean inCharge() {
    return age.scalar() < inChargeUntil.scalar();
  }

  /**
   * Takes what each expert and the played policy lost in a round, in units.
   *
   * @param peak the largest loss so far, in units
   */
  void learn(long round, double[] losses, double played, double peak) {
    if (MirrorLearners.endsEpoch(round)) {
      newPhase(round + 1);
      return;
    }
    double[] rates = rates(round);
    double[] own = new double[losses.length];
    Arrays.setAll(own, i -> rates[i] > 0 ? losses[i] : 0);
    deficit.set(deficit.scalar() + played - Vectors.dot(weights.get(), own));
    age.set(age.scalar() + 1);
    if (!inCharge()
        && deficit.scalar() > ALLOWANCE * peak * mirrors.length() * Math.sqrt(age.scalar())) {
      inChargeUntil.set(2 * age.scalar());
    }
    MultiScaleHedge hedge = hedge(rates);
    hedge.update(own, new double[own.length]);
    weights.set(hedge.current());
  }
}
