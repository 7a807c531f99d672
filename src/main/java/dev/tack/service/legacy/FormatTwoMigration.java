package dev.tack.service.legacy;

import static java.util.Objects.requireNonNull;

import dev.tack.round.Charge;
import dev.tack.service.format.Event;
import dev.tack.service.format.PackedNumbers;
import dev.tack.service.storage.EventEntity;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogPosition;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.migration.Context;
import org.flywaydb.core.api.migration.JavaMigration;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.stereotype.Component;

/**
 * Moves format 1's rounds and checkpoints into format 2's tables. Each transaction moves one chunk
 * and deletes it where it was, so memory is bounded, and after a kill it goes on where it stopped.
 * Checkpoints keep their bytes, which {@link Checkpoint} still reads.
 */
@Component
public class FormatTwoMigration implements JavaMigration {
  /** Where a version 1 checkpoint has the number of its round's events that it follows. */
  private static final int PART_OFFSET = 8;

  private record Row(long round, int part, Event event) {}

  @Override
  public MigrationVersion getVersion() {
    return MigrationVersion.fromVersion("2.1");
  }

  @Override
  public String getDescription() {
    return "move format 1";
  }

  @Override
  public Integer getChecksum() {
    return 0;
  }

  @Override
  public boolean canExecuteInTransaction() {
    return false;
  }

  @Override
  public void migrate(Context context) throws SQLException {
    Connection connection = context.getConnection();
    JdbcTemplate sql = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
    boolean autoCommit = connection.getAutoCommit();
    connection.setAutoCommit(false);
    try {
      if (hasOldTable(sql)) {
        for (UUID session : sql.queryForList("select id from learning_session", UUID.class)) {
          move(requireNonNull(session), sql, connection);
        }
        sql.execute("drop table if exists checkpoint");
        sql.execute("drop table round_event");
      }
      connection.commit();
    } catch (RuntimeException | SQLException | Error failure) {
      connection.rollback();
      throw failure;
    } finally {
      connection.setAutoCommit(autoCommit);
    }
  }

  private static boolean hasOldTable(JdbcTemplate sql) {
    return count(
            sql,
            "information_schema.tables where lower(table_name) = 'round_event' and table_schema ="
                + " current_schema")
        > 0;
  }

  private static void move(UUID session, JdbcTemplate sql, Connection connection)
      throws SQLException {
    if (count(sql, "session_event where session_id = ? and seq = 0", session) == 0) {
      insert(sql, List.of(new EventEntity(session, null, Event.start(1))));
      moveCheckpoint(session, sql);
    }
    int chunk =
        EventLog.eventsPerChunk(
            requireNonNull(
                sql.queryForObject(
                    "select m.pair_count from mdp m join learning_session s on s.mdp_id = m.id"
                        + " where s.id = ?",
                    Long.class,
                    session)));
    String last =
        " from session_event where session_id = ? and seq = (select max(seq) from session_event"
            + " where session_id = ?)";
    LogPosition end =
        requireNonNull(
            sql.queryForObject(
                "select seq, hash" + last,
                (row, n) -> new LogPosition(row.getLong(1), row.getLong(2)),
                session,
                session));
    double total =
        requireNonNull(
            sql.queryForObject("select cumulative_loss" + last, Double.class, session, session));
    for (List<Row> rows = next(sql, session, 1, chunk); !rows.isEmpty(); ) {
      List<EventEntity> moved = new ArrayList<>();
      for (Row row : rows) {
        EventEntity entity = new EventEntity(session, end, row.event);
        total = entity.settledRound > 0 ? entity.cumulativeLoss : total;
        entity.cumulativeLoss = total;
        end = entity.position();
        moved.add(entity);
      }
      insert(sql, moved);
      Row newest = rows.get(rows.size() - 1);
      sql.update(
          "delete from round_event where session_id = ? and round_number between ? and ? and"
              + " (round_number < ? or part <= ?)",
          session,
          rows.get(0).round,
          newest.round,
          newest.round,
          newest.part);
      connection.commit();
      rows = next(sql, session, newest.round, chunk);
    }
    connection.commit();
  }

  private static void moveCheckpoint(UUID session, JdbcTemplate sql) {
    long pieces = count(sql, "checkpoint where session_id = ?", session);
    long seq = 0;
    for (int piece = 0; piece < pieces; piece++) {
      String where = " from checkpoint where session_id = ? and piece = ?";
      byte[] content =
          requireNonNull(
              sql.queryForObject("select content" + where, byte[].class, session, piece));
      if (piece == 0 && content.length >= PART_OFFSET + Integer.BYTES) {
        Long round = sql.queryForObject("select round_number" + where, Long.class, session, piece);
        seq =
            count(sql, "round_event where session_id = ? and round_number < ?", session, round)
                + ByteBuffer.wrap(content).getInt(PART_OFFSET);
      }
      sql.update(
          "insert into session_checkpoint values (?, ?, ?, ?)", session, piece, seq, content);
      sql.update("delete" + where, session, piece);
    }
  }

  private static List<Row> next(JdbcTemplate sql, UUID session, long round, int chunk) {
    return sql.query(
        "select * from round_event where session_id = ? and round_number >= ? order by session_id,"
            + " round_number, part limit ?",
        (row, n) -> {
          byte[] loss = row.getBytes("loss");
          byte[] hint = row.getBytes("hint");
          long number = row.getLong("round_number");
          return new Row(
              number,
              row.getInt("part"),
              FormatOneEvents.of(
                  number,
                  loss == null ? null : PackedNumbers.unpackVector(loss),
                  hint == null ? null : PackedNumbers.unpackVector(hint),
                  row.getBytes("weights"),
                  new Charge(
                      row.getDouble("expected_loss"),
                      row.getDouble("stationary_loss"),
                      row.getDouble("moved")),
                  row.getDouble("cumulative_loss")));
        },
        session,
        round,
        chunk);
  }

  private static void insert(JdbcTemplate sql, List<EventEntity> events) {
    sql.batchUpdate(
        "insert into session_event values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        events.stream()
            .map(
                e ->
                    new Object[] {
                      e.sessionId,
                      e.seq,
                      e.hash,
                      e.tackRelease,
                      e.inputs,
                      e.openRound,
                      e.settledRound,
                      e.weights,
                      e.expectedLoss,
                      e.stationaryLoss,
                      e.moved,
                      e.cumulativeLoss
                    })
            .toList());
  }

  private static long count(JdbcTemplate sql, String from, @Nullable Object... arguments) {
    return requireNonNull(
        sql.queryForObject("select count(*) from " + from, Long.class, arguments));
  }
}
