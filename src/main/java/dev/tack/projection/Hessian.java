package dev.tack.projection;

/** Solves Newton's equations B diag(w) Bᵀ d = r. One instance serves one thread. */
interface Hessian {
  /** Each diagonal entry grows by this share, which bounds the condition number. */
  double RIDGE = 2e-15;

  /** Each diagonal entry grows by this amount, for a state that nothing enters or leaves. */
  double LEAST_DIAGONAL = 1e-250;

  /** Forgets what earlier mirror steps showed, so that no result depends on them. */
  default void reset() {}

  /** Takes new weights. */
  void prepare(double[] weight);

  /**
   * Overwrites r with d. An iterative method may stop once each row's residual is below {@code
   * tolerance} times its {@code scale}.
   */
  void solve(double[] r, double[] scale, double tolerance);

  /** Whether preparing costs enough for old weights to be worth another iteration. */
  boolean reusable();
}
