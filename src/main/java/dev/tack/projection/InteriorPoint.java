package dev.tack.projection;

import dev.tack.numeric.Vectors;
import java.util.stream.IntStream;

/**
 * The way through a hard mirror step: a primal-dual interior-point method, which meets the floors
 * gradually. A pair's height d = ln(q/floor) and its floor's multiplier s follow d·s = μ as μ
 * falls. Each pair is damped on its own, so states whose flows differ by a hundred orders of
 * magnitude converge together, where a common line search would see only the heaviest.
 */
final class InteriorPoint {
  /**
   * The first μ, how far ln q may fall in one iteration at first, and how that grows while it keeps
   * falling.
   */
  enum Pace {
    /** As brisk, but gives up once the floors push back as they do when they cannot all be met. */
    PROBING(0.2, 2, 1.3),
    BRISK(0.2, 2, 1.3),
    CAREFUL(1, 1.25, 1);

    private final double barrier;
    private final double fall;
    private final double growth;

    Pace(double barrier, double fall, double growth) {
      this.barrier = barrier;
      this.fall = fall;
      this.growth = growth;
    }
  }

  /**
   * The error at which the barrier is lowered. Like the constants below, it was set by trial, and
   * changes the speed but not the solution.
   */
  private static final double CENTRED = 0.3;

  /** Below this barrier, the active-set method is asked to finish. */
  private static final double FINAL_BARRIER = 1e-10;

  /**
   * Where the floors balance by themselves, whole regions sit on the edge of them, and no active
   * set settles. The centre for this μ is then the solution: its ln q is off by about the root of
   * μ.
   */
  private static final double LEAST_BARRIER = 1e-13;

  /** A multiplier this large means that the floors cannot all be met. */
  private static final double INFEASIBLE_PUSH = 1e6;

  /**
   * What a step must leave of a height or a multiplier: the usual fraction-to-the-boundary rule.
   */
  private static final double KEPT_SHARE = 0.1;

  private static final double LEAST_FALL = 0.5;
  private static final double MOST_FALL = 50;
  private static final int FINISHING_ITERATIONS = 8;

  private final NewtonSystem system;
  private final Pace pace;
  private final double[] height;
  private final double[] push;
  private final double[] drift;
  private final double[] fall;
  private final double[] scratch;
  private double barrier;

  InteriorPoint(NewtonSystem system, Pace pace) {
    this.system = system;
    this.pace = pace;
    barrier = pace.barrier;
    height = new double[system.z.length];
    push = new double[height.length];
    drift = new double[height.length];
    scratch = new double[height.length];
    fall = Vectors.filled(height.length, pace.fall);
  }

  /**
   * Says whether it converged. The last digits are left to the active-set method, where it finds
   * them.
   */
  boolean run(Point from, double[] g, ActiveSetNewton finisher, int iterations) {
    system.restart(from, g);
    for (int j = 0; j < height.length; j++) {
      height[j] = Math.max(from.log()[j] - system.logFloor[j], 1);
      push[j] = barrier / height[j];
    }
    double lag = 1;
    for (int iteration = 0; iteration < iterations; iteration++) {
      double error = Math.max(measure(), lag);
      if (Double.isNaN(error) || (pace == Pace.PROBING && Vectors.maxAbs(push) > INFEASIBLE_PUSH)) {
        return false;
      }
      if (barrier == LEAST_BARRIER) {
        if (error <= NewtonSystem.TOLERANCE && isComplementary()) {
          return true;
        }
      } else if (error < CENTRED) {
        if (barrier < FINAL_BARRIER && finishes(finisher)) {
          return true;
        }
        barrier = Math.max(LEAST_BARRIER, barrier * Math.max(0.01, 0.2 * error / CENTRED));
      }
      linearise();
      system.factor();
      lag = move(system.solve(Math.min(1, error), 0));
    }
    return false;
  }

  private double measure() {
    for (int j = 0; j < height.length; j++) {
      scratch[j] = Math.min(Exp.LARGEST, system.logFloor[j] + height[j]);
    }
    Exp.of(scratch, system.q);
    return system.measure();
  }

  private boolean isComplementary() {
    return IntStream.range(0, height.length)
        .allMatch(j -> height[j] * push[j] <= 10 * LEAST_BARRIER);
  }

  private boolean finishes(ActiveSetNewton finisher) {
    Runnable back = system.mark();
    if (finisher.finish(FINISHING_ITERATIONS)) {
      return true;
    }
    back.run();
    measure();
    return false;
  }

  private void linearise() {
    for (int j = 0; j < height.length; j++) {
      double inverse = 1 / (height[j] + push[j]);
      system.weight[j] = system.q[j] * (height[j] * inverse);
      drift[j] = (barrier - height[j] * push[j] + height[j] * mismatch(j)) * inverse;
      scratch[j] = system.q[j] * drift[j];
    }
    system.expect(scratch);
  }

  /** Takes the damped step, and returns how far the worst pair then lags behind its z. */
  private double move(double shift) {
    system.change(shift, scratch);
    double lag = 0;
    for (int j = 0; j < height.length; j++) {
      double change = scratch[j];
      system.z[j] += change;
      double rise = drift[j] + height[j] / (height[j] + push[j]) * change;
      push[j] = Math.max((barrier - push[j] * rise) / height[j], KEPT_SHARE * push[j]);
      height[j] = Math.max(height[j] + damp(j, rise), KEPT_SHARE * height[j]);
      lag = Math.max(lag, Math.abs(mismatch(j)) / (1 + push[j]));
    }
    return lag;
  }

  private double damp(int j, double rise) {
    if (rise < -fall[j]) {
      double most = fall[j];
      fall[j] = Math.min(MOST_FALL, most * pace.growth);
      return -most;
    }
    if (rise > LEAST_FALL && pace != Pace.CAREFUL) {
      fall[j] = Math.max(LEAST_FALL, 0.8 * Math.min(pace.fall, fall[j]));
    }
    if (rise <= 1) {
      return rise;
    }
    double free = 1 + Math.max(0, system.headroom(j) - system.logFloor[j] - height[j]);
    return rise <= free ? rise : free + Exp.roughLog(1 + rise - free);
  }

  private double mismatch(int j) {
    return system.z[j] - system.logFloor[j] - height[j] + push[j];
  }
}
