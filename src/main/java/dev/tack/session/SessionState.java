package dev.tack.session;

import dev.tack.evaluation.Run;

/** A session at one moment. Its run is a copy, which later rounds do not touch. */
public record SessionState(SessionInfo info, LoadedMdp mdp, Run run) {
  /** How many rounds are closed. */
  public long closed() {
    return run.learner().round() - 1;
  }

  int pairs() {
    return mdp.summary().pairCount();
  }
}
