package dev.tack.service.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Looks after H2's file, which H2 does not compact once every commit is written at once.
 *
 * <p>Commits take turns, so each is on the disk before another request can build on it. {@link
 * DurableChannel} does the sync as it writes; the one here is for an H2 server, and for {@code
 * tack.sync=false}.
 */
final class EmbeddedFile {
  /** Without a sync on every commit, there is one this often. */
  private static final long SYNC_NANOS = 200_000_000;

  /**
   * Twice the time between syncs, so that no chunk is overwritten before its successor is on the
   * disk.
   */
  private static final int UNSYNCED_RETENTION_MILLIS = 400;

  /** A little compaction often keeps the file at about twice its data: see the benchmark age. */
  private static final int COMMITS_PER_COMPACTION = 64;

  private static final int TARGET_FILL_PERCENT = 60;
  private static final int COMPACTION_BYTES = 1 << 20;

  private final DataSource pool;
  private final boolean sync;
  private final ReentrantLock turn = new ReentrantLock();
  private long lastSync = System.nanoTime();
  private long commits;

  private EmbeddedFile(DataSource pool, boolean sync) {
    this.pool = pool;
    this.sync = sync;
  }

  /** Null unless the pool leads to H2. */
  static @Nullable EmbeddedFile behind(DataSource pool, boolean sync) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement()) {
      if (!connection.isWrapperFor(JdbcConnection.class)) {
        return null;
      }
      statement.execute("SET WRITE_DELAY 0");
      statement.execute("SET RETENTION_TIME " + (sync ? 0 : UNSYNCED_RETENTION_MILLIS));
      return new EmbeddedFile(pool, sync);
    }
  }

  <T> T commit(Supplier<T> transaction) throws SQLException {
    turn.lock();
    try {
      T result = transaction.get();
      if (sync || System.nanoTime() - lastSync > SYNC_NANOS) {
        sync(false);
      }
      if (++commits % COMMITS_PER_COMPACTION == 0) {
        sync(true);
      }
      return result;
    } finally {
      turn.unlock();
    }
  }

  private void sync(boolean compact) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      if (connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal session) {
        if (compact) {
          session
              .getDatabase()
              .getStore()
              .getMvStore()
              .compact(TARGET_FILL_PERCENT, COMPACTION_BYTES);
        }
        // What CHECKPOINT SYNC does, without the cost of a statement.
        session.getDatabase().sync();
      } else {
        try (Statement statement = connection.createStatement()) {
          statement.execute("CHECKPOINT SYNC");
        }
      }
      lastSync = System.nanoTime();
    } catch (MVStoreException | DbException failure) {
      throw new SQLException(failure);
    }
  }
}
