package dev.tack.session;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.EntityManager;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The stored events and checkpoints of all sessions. */
@Component
class EventLog {
  /** About how many numbers are read or written at a time. */
  private static final int NUMBERS_PER_CHUNK = 500_000;

  private static final int MOST_ROUNDS_PER_CHUNK = 1000;
  private static final int EVENTS_PER_FLUSH = 500;

  /** A checkpoint to store, with its open round. */
  record Saved(long round, Checkpoint state) {}

  private final Database database;

  EventLog(Database database) {
    this.database = database;
  }

  static int roundsPerChunk(int pairs) {
    return Math.max(1, Math.min(MOST_ROUNDS_PER_CHUNK, NUMBERS_PER_CHUNK / pairs));
  }

  /** Stores the events and any checkpoint, all or none. False if another writer was first. */
  boolean append(UUID session, List<Event> events, @Nullable Saved checkpoint) {
    return database.write(manager -> append(manager, session, events, checkpoint));
  }

  static void append(
      EntityManager manager, UUID session, List<Event> events, @Nullable Saved checkpoint) {
    for (int i = 0; i < events.size(); i++) {
      manager.persist(new EventEntity(session, events.get(i)));
      if (i % EVENTS_PER_FLUSH == EVENTS_PER_FLUSH - 1) {
        manager.flush();
        manager.clear();
      }
    }
    if (checkpoint != null) {
      manager.flush();
      deleteCheckpoint(manager, session);
      AtomicInteger pieces = new AtomicInteger();
      checkpoint.state.write(
          piece -> {
            manager.persist(
                new CheckpointEntity(session, pieces.getAndIncrement(), checkpoint.round, piece));
            manager.flush();
            manager.clear();
          });
    }
  }

  /** Whether the round before this one is stored, so that appending leaves no gap. */
  boolean reaches(UUID session, long round) {
    return round == 1
        || !database.isRemote()
        || database.read(
                manager ->
                    manager
                        .createQuery(
                            "select count(*) from EventEntity where sessionId = :id and roundNumber"
                                + " = :round and loss is not null",
                            Long.class)
                        .setParameter("id", session)
                        .setParameter("round", round - 1)
                        .getSingleResult())
            > 0;
  }

  static void deleteCheckpoint(EntityManager manager, UUID session) {
    manager
        .createQuery("delete from CheckpointEntity where sessionId = :id")
        .setParameter("id", session)
        .executeUpdate();
  }

  /** The pieces of the session's checkpoint; none if it has none. */
  List<byte[]> checkpoint(UUID session) {
    return database.read(
        manager ->
            manager
                .createQuery(
                    "select content from CheckpointEntity where sessionId = :id order by piece",
                    byte[].class)
                .setParameter("id", session)
                .getResultList());
  }

  /** The events of the rounds from {@code first} to {@code last}, in order. */
  List<Event> between(UUID session, long first, long last) {
    return database.read(
        manager ->
            manager
                .createQuery(
                    "from EventEntity where sessionId = :id and roundNumber between :first and"
                        + " :last order by roundNumber, part",
                    EventEntity.class)
                .setParameter("id", session)
                .setParameter("first", first)
                .setParameter("last", last)
                .getResultList()
                .stream()
                .map(EventEntity::event)
                .toList());
  }

  /** The same, fetched a chunk at a time. All rounds but the last must be closed. */
  Stream<Event> stream(UUID session, int pairs, long first, long last) {
    int chunk = roundsPerChunk(pairs);
    Iterator<Event> events =
        new Iterator<>() {
          private long next = first;
          private Iterator<Event> fetched = Collections.emptyIterator();

          @Override
          public boolean hasNext() {
            if (!fetched.hasNext() && next <= last) {
              long end = Math.min(last, next + chunk - 1);
              List<Event> found = between(session, next, end);
              if (found.stream().filter(Event::closes).count() < Math.min(end + 1, last) - next) {
                throw Refusal.notFound("session", session);
              }
              fetched = found.iterator();
              next = end + 1;
            }
            return fetched.hasNext();
          }

          @Override
          public Event next() {
            return hasNext() ? fetched.next() : Collections.<Event>emptyIterator().next();
          }
        };
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(events, Spliterator.ORDERED), false);
  }

  /** The closing events of rounds that are known to be closed. */
  Stream<Event> closed(UUID session, int pairs, long first, long last) {
    return stream(session, pairs, first, last + 1)
        .filter(Event::closes)
        .limit(Math.max(0, last - first + 1));
  }

  /** The last closed round and the loss up to it. */
  record Tally(long round, double cumulativeLoss) {}

  /** Looks only past the checkpoint, so that it does not slow down with the session's age. */
  Tally tally(UUID session) {
    return database.read(
        manager -> {
          long from =
              manager
                  .createQuery(
                      "select roundNumber from CheckpointEntity where sessionId = :id and piece ="
                          + " 0",
                      Long.class)
                  .setParameter("id", session)
                  .getResultList()
                  .stream()
                  .findFirst()
                  .orElse(1L);
          return manager
              .createQuery(
                  "select roundNumber, cumulativeLoss from EventEntity where sessionId = :id and"
                      + " roundNumber >= :first and loss is not null order by roundNumber desc",
                  Tally.class)
              .setParameter("id", session)
              .setParameter("first", from - 1)
              .setMaxResults(1)
              .getResultList()
              .stream()
              .findFirst()
              .orElse(new Tally(0, 0));
        });
  }

  /** Deletes the events a chunk at a time, so that other sessions can write in between. */
  void delete(UUID session, int pairs) {
    Long last =
        database.read(
            manager ->
                manager
                    .createQuery(
                        "select max(roundNumber) from EventEntity where sessionId = :id",
                        Long.class)
                    .setParameter("id", session)
                    .getSingleResult());
    int chunk = roundsPerChunk(pairs);
    for (long end = requireNonNullElse(last, 0L); end > chunk; end -= chunk) {
      long kept = end - chunk;
      database.write(manager -> deleteAfter(manager, session, kept));
    }
  }

  static void deleteAfter(EntityManager manager, UUID session, long round) {
    manager
        .createQuery("delete from EventEntity where sessionId = :id and roundNumber > :round")
        .setParameter("id", session)
        .setParameter("round", round)
        .executeUpdate();
  }
}
