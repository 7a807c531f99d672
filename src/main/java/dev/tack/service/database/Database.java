package dev.tack.service.database;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionCallback;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs queries and transactions, makes commits durable, and says what kind a failure is of. */
@Component
public class Database {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final Set<String> KEY_VIOLATIONS = Set.of("23503", "23505", "23506");

  /** Per transaction, so that it also holds behind a pooler. A stronger setting is left alone. */
  private static final String COMMIT_AND_WAIT =
      "select set_config('synchronous_commit', 'on', true) where"
          + " current_setting('synchronous_commit') = 'off'";

  private static final String COMMIT_AND_GO =
      "select set_config('synchronous_commit', 'off', true)";

  private final EntityManager manager;
  private final TransactionTemplate transactions;
  private final DataSource pool;
  private final boolean sync;
  private final AtomicLong writes = new AtomicLong();
  private final @Nullable EmbeddedFile embedded;
  private volatile boolean refusesWrites;

  Database(
      EntityManager manager,
      PlatformTransactionManager transactions,
      DataSource pool,
      @Value("${tack.sync}") boolean sync)
      throws SQLException {
    this.manager = manager;
    this.transactions = new TransactionTemplate(transactions);
    this.pool = pool;
    this.sync = sync;
    embedded = EmbeddedFile.behind(pool, sync);
  }

  public <T> T read(Supplier<T> query) {
    try {
      return query.get();
    } catch (PersistenceException | DataAccessException | TransactionException failure) {
      throw failed(failure);
    }
  }

  /** Commits a change durably, and returns its result; empty if a key or a reference forbids it. */
  public <T> Optional<T> write(Supplier<Optional<T>> change) {
    // On a broken connection the rollback fails too, and would hide the cause.
    AtomicReference<@Nullable RuntimeException> cause = new AtomicReference<>();
    TransactionCallback<Optional<T>> transaction =
        status -> {
          try {
            writes.incrementAndGet();
            if (embedded == null) {
              manager.createNativeQuery(sync ? COMMIT_AND_WAIT : COMMIT_AND_GO).getResultList();
            }
            Optional<T> result = change.get();
            manager.flush();
            return result;
          } catch (RuntimeException failure) {
            cause.set(failure);
            throw failure;
          }
        };
    try {
      return embedded == null
          ? transactions.execute(transaction)
          : embedded.commit(() -> transactions.execute(transaction));
    } catch (PersistenceException
        | DataAccessException
        | TransactionException
        | SQLException thrown) {
      Exception failure = requireNonNullElse(cause.get(), thrown);
      if (StorageFailure.causes(failure).anyMatch(Database::isKeyViolation)) {
        return Optional.empty();
      }
      throw failed(failure);
    }
  }

  private static boolean isKeyViolation(Throwable cause) {
    return cause instanceof SQLException sql
        && KEY_VIOLATIONS.contains(String.valueOf(sql.getSQLState()));
  }

  /** Commits a change that has no result. False if a key or a reference forbids it. */
  public boolean run(Runnable change) {
    return write(
            () -> {
              change.run();
              return Optional.of(true);
            })
        .isPresent();
  }

  /**
   * If the database has lately had no room, or no right, to write: runs a probe, which throws if
   * that still holds.
   */
  public void retryRefusedWrites(Runnable probe) {
    if (refusesWrites) {
      probe.run();
      refusesWrites = false;
    }
  }

  /** How many writes this instance has begun. */
  public long writes() {
    return writes.get();
  }

  /** Whether it is a server that other instances may share. H2's commits take turns. */
  public boolean isShared() {
    return embedded == null;
  }

  private StorageFailure failed(Exception failure) {
    StorageFailure.Kind kind = StorageFailure.Kind.of(failure);
    if (kind == StorageFailure.Kind.DISK || kind == StorageFailure.Kind.READ_ONLY) {
      refusesWrites = true;
    }
    // Only first lines: the others may repeat users' text.
    LOG.error(
        "The database failed ({}): {}",
        kind,
        StorageFailure.causes(failure)
            .map(cause -> cause.toString().lines().findFirst().orElse(""))
            .collect(Collectors.joining(" <- ")));
    if (kind == StorageFailure.Kind.MEMORY) {
      LOG.error("The shortage of memory in full:", failure);
    }
    // H2 closes itself after a failed write, and after a failover a connection may lead to a
    // standby.
    if (kind != StorageFailure.Kind.BUSY
        && pool instanceof HikariDataSource hikari
        && hikari.getHikariPoolMXBean() != null) {
      hikari.getHikariPoolMXBean().softEvictConnections();
    }
    return new StorageFailure(kind);
  }
}
