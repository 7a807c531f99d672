package dev.tack.session;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tack.evaluation.Hindsight;
import dev.tack.mdp.LimitException;
import java.time.Duration;
import java.util.UUID;
import org.springframework.stereotype.Service;

/**
 * Looks back over a session's closed rounds. It streams them, and holds no session's lock
 * meanwhile.
 */
@Service
public class HistoryService {
  private static final int SERIES_KEPT = 8;

  private final SessionGate gate;
  private final EventLog log;
  private final Limits limits;
  private final Cache<SessionInfo, Series> series =
      Caffeine.newBuilder()
          .maximumSize(SERIES_KEPT)
          .expireAfterAccess(Duration.ofMinutes(10))
          .build();

  HistoryService(SessionGate gate, EventLog log, Limits limits) {
    this.gate = gate;
    this.log = log;
    this.limits = limits;
  }

  /** The events that closed a page of rounds, oldest first; their losses only if asked for. */
  public Page<Event> rounds(SessionState session, Page.Request page, boolean withLosses) {
    long last = Math.min(session.closed(), (long) page.offset() + page.size());
    if (withLosses && (last - page.offset()) * session.pairs() > limits.input().numbers()) {
      throw new LimitException(
          "The page has too many numbers, at " + session.pairs() + " a round",
          limits.input().numbers(),
          "numbers");
    }
    return page.of(
        log.closed(session.info().id(), session.pairs(), page.offset() + 1L, last)
            .map(
                event ->
                    new Event(
                        event.round(),
                        event.part(),
                        withLosses ? event.loss() : null,
                        null,
                        null,
                        event.outcome(),
                        event.cumulativeLoss()))
            .toList(),
        session.closed());
  }

  /** Scores comparators on the rounds that were closed when the state was taken. */
  public Hindsight hindsight(SessionState session) {
    Iterable<double[]> losses =
        () ->
            log.closed(session.info().id(), session.pairs(), 1, session.closed())
                .map(event -> requireNonNull(event.loss()))
                .iterator();
    return new Hindsight(session.mdp().model(), losses, session.closed());
  }

  public Series.View series(UUID id) {
    SessionState session = gate.state(id);
    Series thinned =
        requireNonNull(series.get(session.info(), info -> new Series(session.pairs())));
    synchronized (thinned) {
      log.closed(id, session.pairs(), thinned.rounds() + 1, session.closed())
          .forEachOrdered(thinned::add);
      return thinned.view(session.mdp().model(), session.run().learner().expertNames());
    }
  }
}
