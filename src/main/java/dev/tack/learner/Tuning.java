package dev.tack.learner;

import dev.tack.api.PublicApi;

/** Where the paper's learners take their parameters from. */
@PublicApi
public enum Tuning {
  /** The theorems' parameters, which carry the guarantees. */
  THEORY,
  /** The parameters that the paper's figures were made with. */
  EXPERIMENT
}
