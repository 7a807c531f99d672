package dev.tack.service.session;

import static java.util.Objects.requireNonNull;

import dev.tack.mdp.LimitException;
import dev.tack.mdp.Mdp;
import dev.tack.round.FeedbackForms;
import dev.tack.service.format.Event;
import dev.tack.service.limits.HeapUse;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LoggedEvent;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Looks back over a session's closed rounds. It streams them, and holds no session's lock. */
@Service
public class HistoryService {
  /** What a chunk of events takes while it is read. */
  private static final long CHUNK_BYTES = 12 << 20;

  private final SessionGate gate;
  private final EventLog log;
  private final MemoryBudget budget;
  private final Limits limits;

  HistoryService(SessionGate gate, EventLog log, MemoryBudget budget, Limits limits) {
    this.gate = gate;
    this.log = log;
    this.budget = budget;
    this.limits = limits;
  }

  /**
   * The events with the feedback of the settled rounds, by round: from one place among them, from
   * 1, to another.
   */
  public Stream<Event> rounds(SessionState session, long first, long last) {
    UUID id = session.info().id();
    long played = session.engine().round() - 1;
    long unsettled = played - session.closed();
    long from =
        unsettled == 0 || first == 1
            ? first
            : log.settledRound(id, session.position(), first - 1).orElse(played + 1);
    long count = Math.max(0, Math.min(last, session.closed()) - first + 1);
    return log.rounds(
            id,
            from,
            Math.min(played, from + count - 1 + unsettled),
            session.position(),
            session.eventsPerChunk())
        .limit(count)
        .map(LoggedEvent::event);
  }

  /** All events up to the state's own, in their order of arrival. */
  public Stream<Event> events(SessionState session) {
    reserveChunks(session, 1);
    return log.upTo(session.info().id(), 0, session.position(), session.eventsPerChunk())
        .map(LoggedEvent::event);
  }

  /** Holds the memory for reading so many streams of events side by side. */
  public void reserveChunks(SessionState session, int streams) {
    long each = 32 * session.machine().numbersPerStep();
    budget.reserve(
        streams * Math.max(each, Math.min(CHUNK_BYTES, (each + 1000) * session.position().seq())));
  }

  /**
   * A page of rounds, as a view makes them. With their losses, it must keep the limit of numbers.
   */
  public <T> Page<T> page(
      SessionState session, Page.Request page, boolean withLosses, Function<Event, T> view) {
    long last = Math.min(session.closed(), (long) page.offset() + page.size());
    long pairs = numbersPerRound(session);
    long numbers = withLosses ? Math.max(0, last - page.offset()) * pairs : 0;
    if (numbers > limits.input().numbers()) {
      throw new LimitException(
          "The page has too many numbers, at " + pairs + " a round",
          limits.input().numbers(),
          "numbers");
    }
    reserveChunks(session, 1);
    budget.reserve(Double.BYTES * numbers);
    return page.of(rounds(session, page.offset() + 1L, last).map(view).toList(), session.closed());
  }

  private static long numbersPerRound(SessionState session) {
    Mdp mdp = session.mdp().declared();
    FeedbackForms forms = session.engine().feedbackForms();
    long costs = forms.signals() && !forms.losses() ? mdp.pricing().signals().size() : mdp.pairs();
    return Math.max(costs * (forms.bySteps() ? mdp.steps() : 1), forms.longestWalk() / 2)
        + (long) session.info().settings().features().size() * mdp.steps();
  }

  public Series.View series(UUID id) {
    return gate.with(
        id,
        live -> {
          SessionState session = gate.state(live);
          Series series =
              requireNonNull(
                  live.series.updateAndGet(
                      kept -> kept != null ? kept : new Series(session, live.series)));
          budget.use(series);
          reserveChunks(session, 1);
          budget.reserve(HeapUse.ofRound(0, session.mdp().footprint()));
          synchronized (series) {
            follow(session, series);
            series.replan();
            follow(session, series);
            return series.view(session.engine().report().expertNames());
          }
        });
  }

  private void follow(SessionState session, Series series) {
    log.upTo(session.info().id(), series.nextEvent(), session.position(), session.eventsPerChunk())
        .forEachOrdered(series::add);
  }
}
