package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.io.request.ReplayRequest;
import dev.tack.learn.engine.Engine;
import dev.tack.learn.engine.Machine;
import dev.tack.learn.engine.Rounds;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.LimitException;
import dev.tack.mdp.NotConvergedException;
import dev.tack.round.Input;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LoggedEvent;
import dev.tack.service.storage.SessionInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Service;

/**
 * Plays a session's inputs to another algorithm, as a new session. Progress is that session's own
 * log, so a replay that a restart cut off goes on when it is next looked at.
 */
@Service
public class ReplayService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReplayService.class);

  /** A replay that takes longer than this goes on in the background. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final int MOST_STEPS_AT_ONCE = 256;
  private static final double COST_AT_ONCE = 2e7;

  /** How a replay stands. */
  public record Progress(
      UUID source,
      long rounds,
      long done,
      @Schema(allowableValues = {"running", "done", "failed"}) String status,
      @Nullable String error) {}

  private final SessionService sessions;
  private final SessionGate gate;
  private final Catalogue catalogue;
  private final EventLog log;
  private final MemoryBudget budget;
  private final Cancellation cancellation;
  private final ThreadPoolExecutor workers;
  private final Map<UUID, CompletableFuture<Void>> running = new ConcurrentHashMap<>();

  ReplayService(
      SessionService sessions,
      SessionGate gate,
      Catalogue catalogue,
      EventLog log,
      MemoryBudget budget,
      Cancellation cancellation,
      Limits limits) {
    this.sessions = sessions;
    this.gate = gate;
    this.catalogue = catalogue;
    this.log = log;
    this.budget = budget;
    this.cancellation = cancellation;
    workers =
        new ThreadPoolExecutor(
            2,
            2,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(limits.replayQueue()),
            new CustomizableThreadFactory("replay-"));
  }

  /**
   * Starts a replay and waits a little. One that fails by then is refused, and leaves no session.
   */
  public Created<SessionState> start(
      RequestIdentity identity, UUID sourceId, ReplayRequest request) {
    SessionState source = sessions.get(sourceId);
    if (source.engine().feedbackForms().walked()) {
      throw new InvalidInputException(
          "This session saw only what its own policy did. What another policy would have seen and"
              + " lost cannot be known, so it cannot be replayed.");
    }
    Settings settings = request.settingsFor(source.info().settings());
    SessionInfo info =
        new SessionInfo(
            identity.id(),
            source.info().mdpId(),
            request.name(),
            Created.now(),
            settings,
            sourceId,
            source.engine().rounds().moves());
    Created<SessionState> created =
        sessions.create(identity, info, source.mdp(), false, null, null);
    if (created.repeated()) {
      return created;
    }
    try {
      schedule(info).get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillRunning) {
      LOG.debug("Replay {} goes on in the background.", info.id());
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    } catch (RejectedExecutionException full) {
      sessions.delete(info.id());
      throw new Refusal(
          Refusal.Reason.UNAVAILABLE,
          "Too many replays are waiting. Try again when some are done.");
    } catch (ExecutionException failed) {
      sessions.delete(info.id());
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    }
    return new Created<>(sessions.get(info.id()), false);
  }

  /** Null unless the session is a replay. One that is unfinished and idle is taken up again. */
  public @Nullable Progress progress(SessionState session) {
    SessionInfo info = session.info();
    if (info.replayOf() == null) {
      return null;
    }
    long done = Math.min(session.engine().rounds().moves(), info.replayRounds());
    String error =
        done == info.replayRounds() ? null : catalogue.replayError(info.id()).orElse(null);
    if (done < info.replayRounds() && error == null) {
      try {
        var unused = schedule(info);
      } catch (RejectedExecutionException full) {
        LOG.debug("Replay {} waits for room in the queue.", info.id());
      }
    }
    return new Progress(
        info.replayOf(),
        info.replayRounds(),
        done,
        done == info.replayRounds() ? "done" : error == null ? "running" : "failed",
        error);
  }

  private CompletableFuture<Void> schedule(SessionInfo info) {
    return running.computeIfAbsent(
        info.id(), id -> CompletableFuture.runAsync(() -> run(info), workers));
  }

  private void run(SessionInfo info) {
    try {
      OptionalLong next = OptionalLong.of(firstUnplayed(info));
      while (next.isPresent() && !cancellation.stopping()) {
        long from = next.getAsLong();
        try (MemoryBudget.Scope scope = budget.open()) {
          next = gate.with(info.id(), session -> playChunk(session, from));
        }
      }
    } catch (InvalidInputException | NotConvergedException | LimitException refused) {
      catalogue.failReplay(info, String.valueOf(refused.getMessage()));
      throw refused;
    } finally {
      running.remove(info.id());
    }
  }

  /** The source's event that follows the last move that the replay has taken. */
  private long firstUnplayed(SessionInfo info) {
    try (MemoryBudget.Scope scope = budget.open()) {
      SessionState replay = sessions.get(info.id());
      Rounds rounds = replay.engine().rounds();
      long closed = rounds.settled();
      if (rounds.moves() > closed) {
        SessionState source = sessions.get(requireNonNull(info.replayOf()));
        return log.upTo(source.info().id(), 1, source.position(), source.eventsPerChunk())
            .filter(logged -> moves(logged.event().inputs(source.engine().flatForm())))
            .skip(rounds.moves() - 1)
            .map(logged -> logged.position().seq() + 1)
            .findFirst()
            .orElseThrow(ReplayService::sourceGone);
      }
      return closed == 0
          ? 1
          : log.settling(requireNonNull(info.replayOf()), closed, closed).stream()
              .map(logged -> logged.position().seq() + 1)
              .findFirst()
              .orElseThrow(ReplayService::sourceGone);
    }
  }

  /** Plays some of the source's events, and returns where to go on; empty once all are played. */
  private OptionalLong playChunk(LiveSession session, long from) {
    SessionInfo info = session.info();
    int chunk =
        (int)
            Math.min(
                SessionState.eventsPerChunk(session.engine()),
                Math.min(
                    MOST_STEPS_AT_ONCE, 1 + COST_AT_ONCE / session.mdp().footprint().roundCost()));
    List<LoggedEvent> events = log.between(requireNonNull(info.replayOf()), from, from + chunk - 1);
    return gate.write(
        session,
        chunk,
        engine -> false,
        transaction -> {
          Engine engine = session.engine();
          for (LoggedEvent logged : events) {
            List<Input> inputs =
                unplayed(
                    logged.event().inputs(engine.flatForm()),
                    engine,
                    info.settings().algorithm().takesHints()
                        || !session.mdp().rounds().costsByPair());
            if (engine.rounds().moves() >= info.replayRounds() && moves(inputs)) {
              return OptionalLong.empty();
            }
            if (!inputs.isEmpty()) {
              transaction.apply(check(inputs, engine));
            }
          }
          if (events.size() < chunk && engine.rounds().moves() < info.replayRounds()) {
            throw sourceGone();
          }
          return events.size() < chunk ? OptionalLong.empty() : OptionalLong.of(from + chunk);
        });
  }

  /** What the algorithm takes of an event, unless another instance has played it already. */
  private static List<Input> unplayed(List<Input> inputs, Engine engine, boolean takesHints) {
    if (inputs.isEmpty()) {
      return List.of();
    }
    Input first = inputs.get(0);
    boolean played =
        first instanceof Input.Open
            ? first.round() <= engine.round()
            : first.round() < engine.round()
                && (first instanceof Input.Context || !engine.rounds().waits(first.round()));
    return played
        ? List.of()
        : inputs.stream()
            .map(
                input ->
                    input instanceof Input.Context context && !takesHints
                        ? context.withoutHint()
                        : input)
            .filter(input -> !(input instanceof Input.Context context && context.isEmpty()))
            .toList();
  }

  /** Whether a step opens a round or ends one's wait. */
  private static boolean moves(List<Input> step) {
    return !step.isEmpty() && !(step.get(0) instanceof Input.Context);
  }

  private static Machine.Step check(List<Input> inputs, Engine engine) {
    try {
      return engine.check(inputs);
    } catch (InvalidInputException refused) {
      throw new InvalidInputException(
          "Round " + inputs.get(0).round() + ": " + refused.getMessage());
    }
  }

  private static InvalidInputException sourceGone() {
    return new InvalidInputException("The session that was being replayed has been deleted.");
  }

  /** Lets each replay finish its chunk. An interrupt would close H2's file under it. */
  @Override
  public void close() {
    workers.shutdown();
    workers.getQueue().clear();
    try {
      if (!workers.awaitTermination(20, TimeUnit.SECONDS)) {
        LOG.warn("A replay is still at work. It goes on after the restart.");
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }
}
