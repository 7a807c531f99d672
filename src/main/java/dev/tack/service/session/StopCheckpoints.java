package dev.tack.service.session;

import dev.tack.mdp.NotConvergedException;
import dev.tack.service.database.StorageFailure;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Checkpoints every session on a clean stop, so that the next start, which may be of a later
 * release, replays nothing.
 */
@Component
class StopCheckpoints {
  private static final Logger LOG = LoggerFactory.getLogger(StopCheckpoints.class);

  /**
   * How long checkpoints may take. Added to the five seconds of running batches, it stays within
   * the 30 that supervisors commonly allow.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final SessionGate gate;
  private final SessionCache cache;
  private final Catalogue catalogue;
  private final MemoryBudget budget;
  private final Cancellation cancellation;

  StopCheckpoints(
      SessionGate gate,
      SessionCache cache,
      Catalogue catalogue,
      MemoryBudget budget,
      Cancellation cancellation) {
    this.gate = gate;
    this.cache = cache;
    this.catalogue = catalogue;
    this.budget = budget;
    this.cancellation = cancellation;
  }

  /** Sessions that are in memory come first, as the others must be loaded. */
  @PreDestroy
  void checkpointAll() {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    cancellation.stopAt(deadline);
    try {
      Set<UUID> cached = cache.sessionIds();
      long left =
          catalogue.sessionsBeyondCheckpoint().stream()
              .sorted(Comparator.comparing(id -> !cached.contains(id)))
              .filter(id -> System.nanoTime() - deadline > 0 || !checkpoint(id))
              .count();
      if (left > 0) {
        LOG.warn(
            "{} sessions were not checkpointed. Their last rounds are replayed when they are next"
                + " used.",
            left);
      }
    } catch (StorageFailure away) {
      LOG.warn(
          "The database is away, so sessions replay their last rounds when they are next used.");
    }
  }

  private boolean checkpoint(UUID id) {
    try (MemoryBudget.Scope scope = budget.open()) {
      gate.checkpoint(id);
      return true;
    } catch (Refusal | IllegalArgumentException | NotConvergedException | StorageFailure failure) {
      return false;
    }
  }
}
