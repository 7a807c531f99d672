package dev.tack.session;

import dev.tack.engine.Engine;
import dev.tack.storage.LogPosition;
import dev.tack.storage.SessionInfo;

/**
 * A session as of one stored event. It never changes, so any thread may read it.
 *
 * @param position that event's place in the log
 */
public record SessionState(SessionInfo info, LoadedMdp mdp, Engine engine, LogPosition position) {
  /** How many rounds have their feedback. */
  public long closed() {
    return engine.rounds().settled();
  }
}
