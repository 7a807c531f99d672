package dev.tack.service.session;

import dev.tack.learn.clock.ClockEngine;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.SessionInfo;

/**
 * A session as of one stored event. It never changes, so any thread may read it.
 *
 * @param position that event's place in the log
 */
public record SessionState(SessionInfo info, LoadedMdp mdp, Machine machine, LogPosition position) {
  /** It refuses if the session has no rounds. */
  public Engine engine() {
    return machine.withRounds();
  }

  /** It refuses if the session has rounds. */
  public ClockEngine clock() {
    return mdp.problem().onClock().own(machine);
  }

  /** The model under the parameters that the session has now. */
  public LoadedMdp current() {
    return mdp.under(machine.parameters());
  }

  /** How many rounds have their feedback. */
  public long closed() {
    return engine().rounds().settled();
  }

  /** How many of its events are held at a time. */
  int eventsPerChunk() {
    return eventsPerChunk(machine);
  }

  public static int eventsPerChunk(Machine machine) {
    return EventLog.eventsPerChunk(machine.numbersPerStep());
  }
}
