package dev.tack.learner;

/** Where the paper's learners take their parameters from. */
public enum Tuning {
  /** The theorems' parameters, which carry the guarantees. */
  THEORY,
  /** The parameters that the paper's figures were made with. */
  EXPERIMENT
}
