package dev.tack.learner;

import dev.tack.api.PublicApi;

/** How an SSP ensemble acts on its weights. */
@PublicApi
public enum Play {
  /** The weighted mean of the base learners' occupancy measures. */
  MIXTURE,
  /** One base learner an episode, drawn from the seed and the round. */
  SAMPLE
}
