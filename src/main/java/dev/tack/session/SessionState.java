package dev.tack.session;

import dev.tack.engine.Engine;
import dev.tack.mdp.Mdp;
import dev.tack.storage.EventLog;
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

  /** About the most numbers in one of its events. */
  long numbersPerEvent() {
    return numbersPerEvent(engine);
  }

  static long numbersPerEvent(Engine engine) {
    Mdp declared = engine.polytope().model().mdp();
    return Math.max((long) declared.pairs() * declared.steps(), engine.formsGiven().longestWalk());
  }

  /** How many of its events are held at a time. */
  int eventsPerChunk() {
    return eventsPerChunk(engine);
  }

  public static int eventsPerChunk(Engine engine) {
    return EventLog.eventsPerChunk(numbersPerEvent(engine));
  }
}
