package dev.tack.session;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/**
 * Runs JPA transactions, makes commits durable, and turns the database's failures into refusals.
 */
@Component
class Database {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);

  private final EntityManagerFactory entities;
  private final DataSource pool;
  private final boolean sync;
  private final @Nullable EmbeddedFile embedded;

  Database(EntityManagerFactory entities, DataSource pool, @Value("${tack.sync}") boolean sync)
      throws SQLException {
    this.entities = entities;
    this.pool = pool;
    this.sync = sync;
    embedded = EmbeddedFile.behind(pool, sync);
  }

  <T> T read(Function<EntityManager, T> query) {
    try (EntityManager manager = entities.createEntityManager()) {
      return query.apply(manager);
    } catch (PersistenceException failure) {
      throw unavailable(failure);
    }
  }

  /**
   * Commits a change durably. Returns false, having changed nothing, if a key or a reference
   * forbids it.
   */
  boolean write(Consumer<EntityManager> change) {
    try {
      if (embedded == null) {
        entities.runInTransaction(
            manager -> {
              if (!sync) {
                manager.createNativeQuery("SET LOCAL synchronous_commit TO off").executeUpdate();
              }
              change.accept(manager);
            });
      } else {
        embedded.commit(() -> entities.runInTransaction(change));
      }
      return true;
    } catch (PersistenceException | SQLException failure) {
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof SQLException sql
            && List.of("23503", "23505", "23506").contains(String.valueOf(sql.getSQLState()))) {
          return false;
        }
      }
      throw unavailable(failure);
    }
  }

  /**
   * Whether the database is a server, which may come back from a failover without its last commits.
   */
  boolean isRemote() {
    return embedded == null;
  }

  /** Makes sure that what an earlier, failed request may have committed is on the disk. */
  void settle() {
    if (embedded != null) {
      write(manager -> {});
    }
  }

  private Refusal unavailable(Exception failure) {
    Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
    LOG.error("The database failed: {}", root.toString().lines().findFirst().orElse(""));
    // H2 closes itself after a failed write, and only a new connection opens it again.
    if (pool instanceof HikariDataSource hikari && hikari.getHikariPoolMXBean() != null) {
      hikari.getHikariPoolMXBean().softEvictConnections();
    }
    return new Refusal(
        Refusal.Reason.UNAVAILABLE,
        "The database is out of reach, or its disk is full. No acknowledged round is lost. Send the"
            + " request again, with its round.",
        null,
        failure);
  }
}
