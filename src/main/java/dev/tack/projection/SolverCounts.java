package dev.tack.projection;

import java.util.concurrent.atomic.LongAdder;

/** Running totals of all mirror steps in this process, for metrics and benchmarks. */
public final class SolverCounts {
  private static final LongAdder STEPS = new LongAdder();
  private static final LongAdder ITERATIONS = new LongAdder();
  private static final LongAdder FACTORISATIONS = new LongAdder();
  private static final LongAdder FAILURES = new LongAdder();

  private static final LongAdder FAILED_PLANS = new LongAdder();

  private SolverCounts() {}

  static void record(int iterations, int factorisations, boolean solved) {
    STEPS.increment();
    ITERATIONS.add(iterations);
    FACTORISATIONS.add(factorisations);
    if (!solved) {
      FAILURES.increment();
    }
  }

  /** Counts a plan that an ensemble did without. */
  public static void recordFailedPlan() {
    FAILED_PLANS.increment();
  }

  public static long failedPlans() {
    return FAILED_PLANS.sum();
  }

  public static long steps() {
    return STEPS.sum();
  }

  public static long iterations() {
    return ITERATIONS.sum();
  }

  public static long factorisations() {
    return FACTORISATIONS.sum();
  }

  public static long failures() {
    return FAILURES.sum();
  }
}
