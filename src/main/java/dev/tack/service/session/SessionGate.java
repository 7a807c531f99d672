package dev.tack.service.session;

import dev.tack.learn.engine.Machine;
import dev.tack.learn.state.SavedState;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.round.Input;
import dev.tack.service.format.Event;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.Checkpoints;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import dev.tack.service.storage.LogWriter;
import dev.tack.service.storage.RequestKey;
import dev.tack.service.storage.SessionInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The one way to a session: in step with the database, and for changes under its lock and behind a
 * bounded queue.
 *
 * <p>The lock only spares this instance wasted work. Who takes a step is decided by the database,
 * so several instances, or two copies in one, are safe.
 */
@Component
class SessionGate {
  /** How often a write is tried again after other instances came first. */
  private static final int ATTEMPTS = 20;

  /**
   * A change to a session. It applies its steps through the transaction, and returns the answer.
   */
  interface Change<T> {
    T apply(Transaction transaction);
  }

  /** The steps of one change, which are stored together or not at all. */
  static final class Transaction {
    final LiveSession session;
    private final Runnable goesOn;
    private final List<Event> events = new ArrayList<>();
    private @Nullable RequestKey key;

    private Transaction(LiveSession session, Runnable goesOn) {
      this.session = session;
      this.goesOn = goesOn;
    }

    /** Checks and applies a step of one input. */
    Event apply(Input input) {
      return apply(session.machine().check(List.of(input)));
    }

    Event apply(Machine.Step step) {
      goesOn.run();
      events.add(session.apply(step));
      return events.get(events.size() - 1);
    }

    void remember(RequestKey requestKey) {
      key = requestKey;
    }

    Refusal wrongRound(String complaint) {
      return Refusal.wrongRound(complaint, session.machine().round());
    }

    boolean isEmpty() {
      return events.isEmpty();
    }
  }

  private final SessionCache cache;
  private final MdpService mdps;
  private final Catalogue catalogue;
  private final EventLog log;
  private final LogWriter writer;
  private final Checkpoints checkpoints;
  private final SessionLoader loader;
  private final MemoryBudget budget;
  private final Cancellation cancellation;
  private final Limits limits;

  SessionGate(
      SessionCache cache,
      MdpService mdps,
      Catalogue catalogue,
      EventLog log,
      LogWriter writer,
      Checkpoints checkpoints,
      SessionLoader loader,
      MemoryBudget budget,
      Cancellation cancellation,
      Limits limits) {
    this.cache = cache;
    this.mdps = mdps;
    this.catalogue = catalogue;
    this.log = log;
    this.writer = writer;
    this.checkpoints = checkpoints;
    this.loader = loader;
    this.budget = budget;
    this.cancellation = cancellation;
    this.limits = limits;
  }

  /**
   * Runs work on the cached session. If that fails, and the session turns out to have been deleted
   * elsewhere and perhaps created anew, it runs once more on what the database has now.
   */
  <T> T with(UUID id, Function<LiveSession, T> work) {
    LiveSession cached = cache.session(id);
    if (cached != null) {
      try {
        return work.apply(cached);
      } catch (Refusal | InvalidInputException | LimitException failure) {
        if (cached.isDeleted() || catalogue.holds(cached.info())) {
          throw failure;
        }
        cache.forgetSession(id);
      }
    }
    SessionInfo info = catalogue.session(id).orElseThrow(() -> Refusal.notFound("session", id));
    return work.apply(cache.add(new LiveSession(info, mdps.get(info.mdpId()))));
  }

  SessionState state(UUID id) {
    return with(id, this::state);
  }

  /** The last stored state. It waits for other requests only if the log is ahead of this copy. */
  SessionState state(LiveSession session) {
    LiveSession.Stored stored = session.stored();
    if (stored != null
        && log.standing(session.info().id(), stored.position()) == EventLog.Standing.CURRENT) {
      return stored.state().get();
    }
    return locked(
        session,
        () -> {
          catchUp(session);
          return session.state();
        });
  }

  /**
   * Makes a change and stores its events, or leaves the session as it was.
   *
   * @param steps the most that it will take
   * @param trusts whether the cached state may be used unseen, until the insert shows otherwise
   */
  <T> T write(LiveSession session, int steps, Predicate<Machine> trusts, Change<T> change) {
    return locked(
        session,
        () -> {
          for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (attempt > 0 || session.stored() == null || !trusts.test(session.machine())) {
              catchUp(session);
            }
            Optional<T> answer = attempt(session, steps, change);
            if (answer.isPresent()) {
              return answer.get();
            }
          }
          throw new Refusal(
              Refusal.Reason.SESSION_BUSY,
              "Other instances keep writing to this session first. Try again.");
        });
  }

  private <T> Optional<T> attempt(LiveSession session, int steps, Change<T> change) {
    boolean kept = false;
    try (MemoryBudget.Scope scratch = budget.open()) {
      budget.reserve(session.workingBytes(steps));
      Transaction transaction = new Transaction(session, cancellation.watch(session));
      T answer = change.apply(transaction);
      kept = transaction.isEmpty() || store(transaction);
      return kept ? Optional.of(answer) : Optional.empty();
    } finally {
      if (!kept && session.stored() != null) {
        session.rollBack();
      }
    }
  }

  private boolean store(Transaction transaction) {
    LiveSession session = transaction.session;
    SavedState checkpoint =
        session.checkpointDue(transaction.events.size()) ? session.machine().save() : null;
    Optional<LogPosition> end =
        writer.append(
            session.info().id(),
            false,
            session.position(),
            new LogWriter.Addition(transaction.events, checkpoint, transaction.key));
    end.ifPresent(session::publish);
    if (end.isPresent() && checkpoint != null) {
      session.checkpointIsAt(end.get().seq());
    }
    return end.isPresent();
  }

  /** Within a change that has taken no step yet: takes up what other instances have stored. */
  void catchUp(Transaction transaction) {
    catchUp(transaction.session);
  }

  /** Stores the session's state as it is now, unless that has been done. */
  void checkpoint(UUID id) {
    with(
        id,
        session ->
            locked(
                session,
                () -> {
                  catchUp(session);
                  LogPosition end = session.position();
                  if (checkpoints.seq(id) < end.seq()
                      && writer
                          .append(
                              id,
                              false,
                              end,
                              new LogWriter.Addition(List.of(), session.machine().save(), null))
                          .isPresent()) {
                    session.checkpointIsAt(end.seq());
                  }
                  return end;
                }));
  }

  private <T> T locked(LiveSession session, Supplier<T> work) {
    try {
      if (session.lock.getQueueLength() >= limits.sessionQueue()
          || !session.lock.tryLock(limits.sessionWait().toMillis(), TimeUnit.MILLISECONDS)) {
        throw new Refusal(
            Refusal.Reason.SESSION_BUSY,
            "This session is busy with earlier requests. Send its requests one after another.");
      }
    } catch (InterruptedException stopping) {
      throw Refusal.interrupted();
    }
    try {
      T result = work.get();
      cache.reweigh(session);
      return result;
    } finally {
      session.lock.unlock();
    }
  }

  private void catchUp(LiveSession session) {
    if (!loader.catchUp(session, () -> catalogue.holds(session.info()))) {
      throw catalogue.holds(session.info())
          ? new Refusal(
              Refusal.Reason.UNAVAILABLE, "The session's log changed while it was read. Try again.")
          : Refusal.notFound("session", session.info().id());
    }
  }
}
