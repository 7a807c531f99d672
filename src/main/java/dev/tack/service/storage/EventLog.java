package dev.tack.service.storage;

import dev.tack.service.database.Database;
import dev.tack.service.database.StorageFailure;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/**
 * Reads the sessions' events. These queries are on the way of every round, so they are written out
 * here and not derived in a repository.
 */
@Component
public class EventLog {
  /** About how many numbers are read or written at a time. */
  private static final int NUMBERS_PER_CHUNK = 250_000;

  private static final int MOST_EVENTS_PER_CHUNK = 1000;

  /** How a position stands to the stored log. */
  public enum Standing {
    /** It is the last event. */
    CURRENT,
    /** It is in the log, and others follow. */
    BEHIND,
    /** The log does not have it, or its session is gone. */
    FOREIGN
  }

  /** The open round and the loss so far. */
  public record Tally(long openRound, double cumulativeLoss) {}

  private final Database database;
  private final EntityManager manager;

  EventLog(Database database, EntityManager manager) {
    this.database = database;
    this.manager = manager;
  }

  /** How many events of so many numbers each are held at a time. */
  public static int eventsPerChunk(long numbers) {
    return (int) Math.max(1, Math.min(MOST_EVENTS_PER_CHUNK, NUMBERS_PER_CHUNK / numbers));
  }

  public Standing standing(UUID session, LogPosition position) {
    List<Long> hashes =
        select(
            "select e.hash from EventEntity e join SessionEntity s on s.id = e.sessionId where"
                + " e.sessionId = :id and not s.hidden and e.seq between :first and :last order by"
                + " e.seq",
            Long.class,
            session,
            position.seq(),
            position.seq() + 1);
    if (hashes.isEmpty() || hashes.get(0) != position.hash()) {
      return Standing.FOREIGN;
    }
    return hashes.size() == 1 ? Standing.CURRENT : Standing.BEHIND;
  }

  /** The events from one place to another, as far as there are any. */
  public List<LoggedEvent> between(UUID session, long first, long last) {
    return events("seq between :first and :last order by seq", session, first, last);
  }

  /** The events with the feedback of some rounds, by round. Rounds that still wait have none. */
  public List<LoggedEvent> settling(UUID session, long first, long last) {
    return events(
        "settledRound between :first and :last order by settledRound", session, first, last);
  }

  /**
   * The events from a place up to a position, fetched a chunk at a time. It throws if the log no
   * longer leads there, so that a part never passes for the whole.
   */
  public Stream<LoggedEvent> upTo(UUID session, long first, LogPosition end, int chunk) {
    return chunks(first, end.seq(), chunk, (from, to) -> between(session, from, to), session, end);
  }

  /** The feedback that some rounds had at a position, by round, fetched a chunk at a time. */
  public Stream<LoggedEvent> rounds(
      UUID session, long first, long last, LogPosition end, int chunk) {
    return chunks(first, last, chunk, (from, to) -> settling(session, from, to), session, end)
        .filter(logged -> logged.position().seq() <= end.seq());
  }

  private Stream<LoggedEvent> chunks(
      long first,
      long last,
      int chunk,
      BiFunction<Long, Long, List<LoggedEvent>> fetch,
      UUID session,
      LogPosition end) {
    return LongStream.iterate(first, from -> from <= last, from -> from + chunk)
        .boxed()
        .flatMap(
            from -> {
              List<LoggedEvent> found = fetch.apply(from, Math.min(last, from + chunk - 1));
              if (standing(session, end) == Standing.FOREIGN) {
                throw new StorageFailure(StorageFailure.Kind.LOG_CHANGED);
              }
              return found.stream();
            });
  }

  /** The round at a place, from 0, among those that had their feedback at a position. */
  public Optional<Long> settledRound(UUID session, LogPosition end, long place) {
    return database
        .read(
            () ->
                manager
                    .createQuery(
                        "select settledRound from EventEntity where sessionId = :id and"
                            + " settledRound > 0 and seq <= :end order by settledRound",
                        Long.class)
                    .setParameter("id", session)
                    .setParameter("end", end.seq())
                    .setFirstResult((int) Math.min(place, Integer.MAX_VALUE))
                    .setMaxResults(1)
                    .getResultList())
        .stream()
        .findFirst();
  }

  /** Looks only past the checkpoint, so that it does not slow down with the session's age. */
  public Tally tally(UUID session, long checkpoint) {
    return select(
            "select openRound, cumulativeLoss from EventEntity where sessionId = :id and seq"
                + " between :first and :last order by seq desc limit 1",
            Tally.class,
            session,
            checkpoint,
            Long.MAX_VALUE)
        .stream()
        .findFirst()
        .orElse(new Tally(1, 0));
  }

  public Optional<RequestKey> requestKey(UUID session, UUID key) {
    return database
        .read(
            () ->
                Optional.ofNullable(
                    manager.find(RequestKeyEntity.class, new RequestKeyEntity.Key(session, key))))
        .map(stored -> new RequestKey(key, stored.requestHash, stored.roundNumber));
  }

  private List<LoggedEvent> events(String condition, UUID session, long first, long last) {
    return select(
            "from EventEntity where sessionId = :id and " + condition,
            EventEntity.class,
            session,
            first,
            last)
        .stream()
        .map(EventEntity::read)
        .toList();
  }

  private <T> List<T> select(String query, Class<T> type, UUID session, long first, long last) {
    return database.read(
        () ->
            manager
                .createQuery(query, type)
                .setParameter("id", session)
                .setParameter("first", first)
                .setParameter("last", last)
                .getResultList());
  }
}
