package dev.tack.service.session;

import dev.tack.learn.engine.Engine;
import dev.tack.service.format.Event;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.Checkpoints;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.LoggedEvent;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/** Brings a session in memory to the end of its log. Call it under the session's lock. */
@Component
class SessionLoader {
  private final EventLog log;
  private final Checkpoints checkpoints;
  private final MemoryBudget budget;
  private final Cancellation cancellation;

  SessionLoader(
      EventLog log, Checkpoints checkpoints, MemoryBudget budget, Cancellation cancellation) {
    this.log = log;
    this.checkpoints = checkpoints;
    this.budget = budget;
    this.cancellation = cancellation;
  }

  /** Says whether the log is still that of this session. A state that it contradicts is dropped. */
  boolean catchUp(LiveSession session, BooleanSupplier sessionIsStored) {
    UUID id = session.info().id();
    EventLog.Standing standing =
        session.stored() == null ? EventLog.Standing.FOREIGN : log.standing(id, session.position());
    if (standing == EventLog.Standing.CURRENT) {
      return true;
    }
    boolean done = false;
    try (MemoryBudget.Scope scratch = budget.open()) {
      budget.reserve(session.workingBytes(1));
      boolean reloads =
          standing == EventLog.Standing.FOREIGN || checkpoints.seq(id) > session.position().seq();
      // Checked after the load too, which might have read a new session's rows under the same id.
      done =
          (!reloads
                  || (sessionIsStored.getAsBoolean()
                      && load(session)
                      && sessionIsStored.getAsBoolean()))
              && follow(session);
      return done;
    } finally {
      if (!done) {
        session.unload();
      }
    }
  }

  private boolean load(LiveSession session) {
    UUID id = session.info().id();
    session.unload();
    Optional<Long> checkpoint = checkpoints.load(id, session.machine());
    long seq = checkpoint.orElse(0L);
    List<LoggedEvent> at = log.between(id, seq, seq);
    if (at.isEmpty()) {
      return false;
    }
    if (checkpoint.isEmpty()) {
      session.machine().start();
      noteRelease(session, at.get(0).event());
    }
    session.checkpointIsAt(seq);
    session.publish(at.get(0).position());
    return true;
  }

  private boolean follow(LiveSession session) {
    int chunk = SessionState.eventsPerChunk(session.machine());
    Runnable goesOn = cancellation.watch(session);
    List<LoggedEvent> events;
    do {
      LogPosition from = session.position();
      events = log.between(session.info().id(), from.seq(), from.seq() + chunk);
      if (events.isEmpty() || !events.get(0).position().equals(from)) {
        return false;
      }
      for (LoggedEvent logged : events.subList(1, events.size())) {
        goesOn.run();
        Event event = logged.event();
        session.machine().replay(event.inputs(session.machine().flatForm()), event.charge());
        noteRelease(session, event);
        session.publish(logged.position());
      }
    } while (events.size() > chunk);
    return true;
  }

  /**
   * Learners know no earlier release. The paper's are the same in all, and the others may now
   * decide otherwise.
   */
  private static void noteRelease(LiveSession session, Event replayed) {
    if (replayed.release() < Engine.RELEASE && !session.info().settings().algorithm().fromPaper()) {
      session.machine().noteRedecided();
    }
  }
}
