package dev.tack.session;

import static java.util.Objects.requireNonNull;

import dev.tack.format.ReplayRequest;
import dev.tack.learner.Settings;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.NotConvergedException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Service;

/**
 * Plays a session's losses to another algorithm, as a new session. Progress is that session's own
 * log, so a replay that a restart cut off goes on when it is next looked at.
 */
@Service
public class ReplayService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReplayService.class);

  /** A replay that takes longer than this goes on in the background. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final int MOST_ROUNDS_AT_ONCE = 256;
  private static final double COST_AT_ONCE = 2e7;

  /** How a replay stands. */
  public record Progress(
      UUID source,
      long rounds,
      long done,
      @Schema(allowableValues = {"running", "done", "failed"}) String status,
      @Nullable String error) {}

  private final SessionService sessions;
  private final RoundService rounds;
  private final Catalogue catalogue;
  private final EventLog log;
  private final ThreadPoolExecutor workers;
  private final Map<UUID, CompletableFuture<Void>> running = new ConcurrentHashMap<>();

  ReplayService(
      SessionService sessions,
      RoundService rounds,
      Catalogue catalogue,
      EventLog log,
      Limits limits) {
    this.sessions = sessions;
    this.rounds = rounds;
    this.catalogue = catalogue;
    this.log = log;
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
  public Creation.Result<SessionState> start(
      Creation creation, UUID sourceId, ReplayRequest request) {
    Settings settings = request.toSettings();
    SessionState source = sessions.get(sourceId);
    SessionInfo info =
        new SessionInfo(
            creation.id(),
            source.info().mdpId(),
            request.name(),
            Creation.now(),
            settings,
            sourceId,
            source.closed());
    double[] hint =
        settings.algorithm().takesHints() ? hints(log.between(sourceId, 1, 1)).get(1L) : null;
    Creation.Result<SessionState> created =
        sessions.create(new SessionService.Draft(creation, info, source.mdp(), false, hint));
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
    return new Creation.Result<>(sessions.get(info.id()), false);
  }

  /** Null unless the session is a replay. One that is unfinished and idle is taken up again. */
  public @Nullable Progress progress(SessionState session) {
    SessionInfo info = session.info();
    if (info.replayOf() == null) {
      return null;
    }
    long done = Math.min(session.closed(), info.replayRounds());
    String error =
        done == info.replayRounds()
            ? null
            : catalogue.session(info.id()).map(stored -> stored.replayError).orElse(null);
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
      SessionState session = sessions.get(info.id());
      int chunk =
          (int)
              Math.min(
                  EventLog.roundsPerChunk(session.pairs()),
                  Math.min(
                      MOST_ROUNDS_AT_ONCE,
                      1 + COST_AT_ONCE / session.mdp().polytope().iterationCost()));
      for (long first = session.closed() + 1;
          first <= info.replayRounds() && !workers.isShutdown();
          first += chunk) {
        rounds.close(
            info.id(), batch(info, first, Math.min(info.replayRounds(), first + chunk - 1)), true);
      }
    } catch (InvalidInputException | NotConvergedException refused) {
      String why = String.valueOf(refused.getMessage());
      catalogue.update(info.id(), stored -> stored.replayError = why);
      throw refused;
    } finally {
      running.remove(info.id());
    }
  }

  private RoundService.Batch batch(SessionInfo info, long first, long last) {
    List<Event> events = log.between(requireNonNull(info.replayOf()), first, last + 1);
    List<double[]> losses =
        events.stream()
            .filter(event -> event.closes() && event.round() <= last)
            .map(event -> requireNonNull(event.loss()))
            .toList();
    if (losses.size() <= last - first) {
      throw new InvalidInputException("The session that was being replayed has been deleted.");
    }
    Map<Long, double[]> hints = info.settings().algorithm().takesHints() ? hints(events) : Map.of();
    return new RoundService.Batch(
        first,
        losses,
        LongStream.rangeClosed(first + 1, last + 1)
            .mapToObj(round -> Optional.ofNullable(hints.get(round)))
            .toList());
  }

  /** The last hint that each round was given. */
  private static Map<Long, double[]> hints(List<Event> events) {
    Map<Long, double[]> hints = new HashMap<>();
    for (Event event : events) {
      if (event.hint() != null) {
        hints.put(event.round() + (event.closes() ? 1 : 0), event.hint());
      }
    }
    return hints;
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
