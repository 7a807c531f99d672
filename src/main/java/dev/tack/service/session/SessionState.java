package dev.tack.service.session;

import dev.tack.learn.engine.Engine;
import dev.tack.mdp.Mdp;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.SessionInfo;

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
    Mdp declared = engine.mdp();
    return Math.max(
        (long) Math.max(declared.pairs(), declared.pricing().signals().size()) * declared.steps(),
        engine.feedbackForms().longestWalk());
  }

  /** How many of its events are held at a time. */
  int eventsPerChunk() {
    return eventsPerChunk(engine);
  }

  public static int eventsPerChunk(Engine engine) {
    return EventLog.eventsPerChunk(numbersPerEvent(engine));
  }
}
