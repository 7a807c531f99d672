package dev.tack.service.storage;

import dev.tack.service.database.Database;
import dev.tack.service.database.StorageFailure;
import jakarta.persistence.EntityManager;
import java.util.SplittableRandom;
import java.util.UUID;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/**
 * Part of readiness: whether the database takes writes. A full disk still answers queries, so the
 * usual check does not see it. After a write has failed for want of room, each check tries one.
 */
@Component
class StorageHealthIndicator implements HealthIndicator {
  /** More than fits into the gaps of a file that cannot grow, and about a piece of a checkpoint. */
  private static final int PROBE_BYTES = 256 << 10;

  private final Database database;
  private final EntityManager manager;
  private final Checkpoints checkpoints;

  StorageHealthIndicator(Database database, EntityManager manager, Checkpoints checkpoints) {
    this.database = database;
    this.manager = manager;
    this.checkpoints = checkpoints;
  }

  @Override
  public Health health() {
    try {
      database.retryRefusedWrites(this::probe);
      return Health.up().build();
    } catch (StorageFailure still) {
      return Health.down().withDetail("cause", still.kind()).build();
    }
  }

  /** Stores a piece that belongs to no session, and deletes it. Its bytes cannot be compressed. */
  private void probe() {
    UUID nobody = new UUID(0, 0);
    byte[] content = new byte[PROBE_BYTES];
    new SplittableRandom(0).nextBytes(content);
    database.run(
        () -> {
          checkpoints.deleteSome(nobody);
          manager.persist(new CheckpointEntity(nobody, 0, 0, content));
        });
    database.run(() -> checkpoints.deleteSome(nobody));
  }
}
