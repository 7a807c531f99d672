package dev.tack.service.storage;

import static java.util.Objects.requireNonNull;

import dev.tack.learn.state.SavedState;
import dev.tack.service.database.Database;
import dev.tack.service.format.Event;
import jakarta.persistence.EntityManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.hibernate.Session;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Appends to the sessions' logs. Every transaction that changes a log first locks its session's
 * row, so writers and deletions cannot deadlock.
 */
@Component
public class LogWriter {
  private static final int BYTES_PER_FLUSH = 1 << 20;

  private static final String FIND_POSITION =
      "select 1 from learning_session s join session_event e on e.session_id = s.id where s.id = ?"
          + " and s.hidden = ? and e.seq = ? and e.hash = ?";

  /** What one transaction adds to a log: events, and perhaps a checkpoint after them and a key. */
  public record Addition(
      List<Event> events, @Nullable SavedState checkpoint, @Nullable RequestKey key) {}

  /** Where a log ended after one of the database's writes. */
  private record Tail(UUID session, LogPosition end, long write) {}

  private volatile @Nullable Tail tail;
  private final Database database;
  private final EntityManager manager;
  private final Checkpoints checkpoints;

  LogWriter(Database database, EntityManager manager, Checkpoints checkpoints) {
    this.database = database;
    this.manager = manager;
    this.checkpoints = checkpoints;
  }

  /**
   * Stores all or nothing, and returns the new end. Empty if the log does not end at the position.
   *
   * @param hidden whether the session is one that is being imported
   */
  public Optional<LogPosition> append(
      UUID session, boolean hidden, LogPosition end, Addition addition) {
    if (addition.checkpoint != null) {
      checkpoints.makeRoom(session);
    }
    Optional<Tail> after =
        database.write(
            () -> {
              long write = database.writes();
              // H2 has no other writer, so a log that its last write left here is still here.
              boolean untouched =
                  !database.isShared() && new Tail(session, end, write - 1).equals(tail);
              return untouched || holds(session, hidden, end)
                  ? Optional.of(new Tail(session, insert(session, end, addition), write))
                  : Optional.empty();
            });
    tail = after.orElse(null);
    return after.map(Tail::end);
  }

  /** Makes sure that what an earlier, failed request may have committed is on the disk. */
  public void settle() {
    if (!database.isShared()) {
      database.run(() -> {});
    }
  }

  /** Within a transaction: whether the log has the position. */
  boolean holds(UUID session, boolean hidden, LogPosition position) {
    String query = FIND_POSITION + (database.isShared() ? " for key share of s" : "");
    return manager
        .unwrap(Session.class)
        .doReturningWork(
            connection -> {
              try (PreparedStatement find = connection.prepareStatement(query)) {
                find.setObject(1, session);
                find.setBoolean(2, hidden);
                find.setLong(3, position.seq());
                find.setLong(4, position.hash());
                try (ResultSet found = find.executeQuery()) {
                  return found.next();
                }
              }
            });
  }

  /** Within a transaction. Without a position, the first event starts the log. */
  LogPosition insert(UUID session, @Nullable LogPosition end, Addition addition) {
    LogPosition position = end;
    long pending = 0;
    for (Event event : addition.events) {
      EventEntity entity = new EventEntity(session, position, event);
      manager.persist(entity);
      position = entity.position();
      pending += entity.inputs.length + 1000L;
      if (pending > BYTES_PER_FLUSH) {
        manager.flush();
        manager.clear();
        pending = 0;
      }
    }
    if (addition.key != null) {
      manager.persist(new RequestKeyEntity(session, addition.key));
    }
    if (addition.checkpoint != null) {
      manager.flush();
      checkpoints.replace(session, requireNonNull(position).seq(), addition.checkpoint);
    }
    return requireNonNull(position);
  }
}
