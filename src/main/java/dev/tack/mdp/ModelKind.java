package dev.tack.mdp;

import dev.tack.api.PublicApi;

/** The three settings of the paper. Which one holds follows from the MDP. */
@PublicApi
public enum ModelKind {
  /** Episodes in which no state can recur. */
  LOOP_FREE("loop-free"),
  /** Stochastic shortest path: episodes that may loop until a goal. */
  SSP("ssp"),
  /** No episodes: a round is one step. */
  INFINITE_HORIZON("infinite-horizon");

  private final String id;

  ModelKind(String id) {
    this.id = id;
  }

  /** The name in the API. */
  public String id() {
    return id;
  }
}
